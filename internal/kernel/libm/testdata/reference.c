// Answers lines of "name x y" with the C library's long double result, as two doubles.
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#define ONE(f) if (!strcmp(name, #f)) r = f##l(x);
#define TWO(f) if (!strcmp(name, #f)) r = f##l(x, y);

int main(void) {
  char name[16];
  double x, y;
  if (LDBL_MANT_DIG < 64) return 0;
  while (scanf("%15s %la %la", name, &x, &y) == 3) {
    long double r = 0;
    ONE(sin) ONE(cos) ONE(tan) ONE(asin) ONE(acos) ONE(atan) TWO(atan2) TWO(hypot)
    ONE(sinh) ONE(cosh) ONE(tanh) ONE(asinh) ONE(acosh) ONE(atanh)
    ONE(cbrt) ONE(log2) ONE(log10) ONE(log1p) ONE(expm1) ONE(erf) ONE(erfc)
    if (!strcmp(name, "fact")) r = tgammal(1.0L + x);
    if (!strcmp(name, "logfact")) r = lgammal(1.0L + x);
    double hi = r;
    if (isnan(hi)) puts("nan 0"); else printf("%a %a\n", hi, isinf(hi) ? 0 : (double)(r - hi));
  }
  return 0;
}
