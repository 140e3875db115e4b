package opt

import "github.com/bqnc/bqnc/compiler/internal/ir"

// loopTailCalls turns a function's last act of calling itself into a jump.
func loopTailCalls(p *program) {
	p.EachEntry(func(e *ir.Entry, closure *ir.Instr) {
		if closure != nil {
			loopTail(e.Body, e, closure.Dst)
		}
	})
}

func loopTail(b *ir.Body, e *ir.Entry, self *ir.Var) {
	if len(b.Instrs) == 0 {
		return
	}
	switch last := b.Instrs[len(b.Instrs)-1]; {
	case last.Dst == nil || last.Dst != b.Result:
	case last.Op == ir.Cases:
		for _, body := range last.Bodies {
			loopTail(body, e, self)
		}
	case last.Op == ir.Call && last.Target == e && last.Args[0] == self:
		*last = ir.Instr{Op: ir.Again, Args: last.Args[1:], Site: last.Site}
		b.Result = nil
	}
}
