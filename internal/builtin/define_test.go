package builtin

func init() { Define() }
