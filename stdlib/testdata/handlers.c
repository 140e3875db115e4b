// A library that sets signal handlers in each usual way, and never asks for SA_ONSTACK.
#define _GNU_SOURCE
#include <signal.h>
#include <sys/time.h>

static volatile int ticks;

int on_stack(int number) {
  struct sigaction action;
  return sigaction(number, 0, &action) == 0 && action.sa_flags & SA_ONSTACK;
}

static void ignore(int number) {}

static int set_when_loaded;

__attribute__((constructor)) static void load(void) {
  signal(SIGUSR1, ignore);
  set_when_loaded = on_stack(SIGUSR1);
}

// Each result is 1 if all is well before the caller has had a chance to look.
int by_constructor(void) { return set_when_loaded; }

int by_sigaction(void) {
  struct sigaction action = {.sa_handler = ignore, .sa_flags = SA_NODEFER}, got;
  sigaddset(&action.sa_mask, SIGTTIN);
  return !sigaction(SIGUSR2, &action, 0) && !sigaction(SIGUSR2, 0, &got) && !(action.sa_flags & SA_ONSTACK) &&
         got.sa_flags & SA_ONSTACK && got.sa_flags & SA_NODEFER && sigismember(&got.sa_mask, SIGTTIN);
}

int by_signal(void) {
  return signal(SIGUSR1, SIG_IGN) == ignore && sysv_signal(SIGUSR1, ignore) == SIG_IGN && on_stack(SIGUSR1) &&
         signal(SIGKILL, ignore) == SIG_ERR;
}

#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
void by_sigset(void) { sigset(SIGVTALRM, ignore); }

static void tick(int number) {
  volatile char room[4000];
  for (int i = 0; i < sizeof room; i++) room[i] = -1;
  ticks++;
  signal(SIGALRM, tick);
}

void start(void) {
  signal(SIGALRM, tick);
  setitimer(ITIMER_REAL, &(struct itimerval){{0, 500}, {0, 500}}, 0);
}

int count(void) { return ticks; }
