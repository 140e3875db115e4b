package core

import "testing"

func TestFills(t *testing.T) {
	in := NewInstance()
	pair := in.List(Num(2), in.Text("ab")).Hold()
	blank := in.List(Num(0), in.Text("  ")).Hold()
	function := Train(Nothing, Num(1), Num(2))
	cleared := in.Enclose(pair)
	in.ClearFill(cleared)
	for name, c := range map[string]struct {
		array *Array
		want  Value // Nothing for no fill
	}{
		"numbers":        {in.Ints(1, 2).Array(), Num(0)},
		"empty string":   {in.Text("").Array(), Char(' ')},
		"enclosed":       {in.Enclose(pair), blank},
		"empty part":     {in.Cut(in.Enclose(pair), 0, 0), blank},
		"extended":       {in.Extend(in.Enclose(pair).Hold(), Boxed, 0), blank},
		"boxed string":   {in.Widen(in.Text("ab").Array(), Boxed), Char(' ')},
		"inner function": {in.Enclose(in.List(function)), Nothing},
		"cleared":        {cleared, Nothing},
	} {
		if got, ok := in.Fill(c.array); ok == c.want.IsNothing() || ok && !in.Equal(got, c.want) {
			t.Errorf("%s: got %s, %v", name, got, ok)
		}
	}
	if !in.SameFill(in.Enclose(pair), in.Enclose(blank)) || in.SameFill(in.Enclose(pair), in.Enclose(in.Ints(0, 0))) {
		t.Error("SameFill does not follow the prototypes")
	}
}
