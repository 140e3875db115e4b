package ops

func init() { Define() }
