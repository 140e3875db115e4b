Mean ← +´÷≠
x ← •ParseFloat¨ •args
•Show Mean ×˜ x - Mean x
