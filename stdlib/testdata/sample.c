// A library with a function for each way that C passes values.
#include <stdint.h>

typedef struct { uint8_t a; int32_t b; int16_t c; } Padded;
typedef struct { int8_t tag; double value; } Mixed;
typedef struct { struct { float x, y; } at; float weight[1]; } Nested;
typedef struct { double v[3]; int64_t n; uint8_t last; } Large;
typedef struct { const char *text; int32_t skip; } Cursor;

Padded padded(Padded p) { return (Padded){p.a + 1, p.b + 1, p.c + 1}; }
Mixed mixed(Mixed m, float by) { return (Mixed){-m.tag, m.value * by}; }
Nested nested(Nested n) { return (Nested){{n.at.y, n.at.x}, {2 * n.weight[0]}}; }
Large large(int32_t add, Large l) { l.v[2] += add; l.n += add; l.last += add; return l; }
char cursor(Cursor c) { return c.text[c.skip]; }

// The struct finds too few registers left, and the argument after it does not.
int64_t crowded(int a, int b, int c, int d, int e, Padded p, int f) {
  return a + b + c + d + e + 100 * p.a + 1000 * p.c + 10000 * f;
}

double many(int8_t a, uint16_t b, float c, int32_t d, double e, int64_t f, uint8_t g, int16_t h, int8_t i, uint32_t j) {
  return (double)a + b + c + d + e + f + g + h + i + j;
}

int8_t negate(int8_t x) { return -x; }
uint64_t twice(uint64_t x) { return 2 * x; }
int32_t third(int32_t x[3]) { return x[2]; }
int32_t corner(int32_t **rows) { return rows[1][1]; }

int32_t count_up(int64_t *out, int32_t n) {
  for (int32_t i = 0; i < n; i++) out[i] += i;
  return n;
}

void bump(Mixed *m, int32_t n) {
  while (n--) m[n].tag++;
}
