// A library that makes and reads BQN values, with the functions of bqnffi.h that it needs.
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

typedef uint64_t BQNV;
void bqn_free(BQNV);
double bqn_toF64(BQNV);
BQNV bqn_makeF64(double);
size_t bqn_bound(BQNV);
BQNV bqn_pick(BQNV, size_t);
void bqn_readF64Arr(BQNV, double *);
BQNV bqn_makeF64Vec(size_t, const double *);
BQNV bqn_makeObjVec(size_t, const BQNV *);
BQNV bqn_makeUTF8Str(size_t, const char *);
BQNV bqn_call1(BQNV, BQNV);
BQNV bqn_evalCStr(const char *);
BQNV bqn_makeBoundFn1(BQNV (*)(BQNV, BQNV), BQNV);

static BQNV greeting;

__attribute__((constructor)) static void load(void) { greeting = bqn_makeUTF8Str(3, "hé"); }

BQNV halves(BQNV list) {
  double numbers[8];
  size_t n = bqn_bound(list);
  bqn_readF64Arr(list, numbers);
  bqn_free(list);
  for (size_t i = 0; i < n; i++) numbers[i] /= 2;
  return bqn_makeObjVec(2, (BQNV[]){bqn_makeF64Vec(n, numbers), bqn_pick(greeting, 1)});
}

double apply(BQNV f, double x) {
  double y = bqn_toF64(bqn_call1(f, bqn_makeF64(x)));
  bqn_free(f);
  return x + y;
}

void around(BQNV f) {
  printf("<");
  bqn_free(bqn_call1(f, f));
  printf(">");
  bqn_free(f);
}

BQNV evaluate(void) { return bqn_evalCStr("↕3"); }

static BQNV pair(BQNV bound, BQNV x) { return bqn_makeObjVec(2, (BQNV[]){bound, x}); }

BQNV pair_with(BQNV v) {
  BQNV f = bqn_makeBoundFn1(pair, v);
  bqn_free(v);
  return f;
}
