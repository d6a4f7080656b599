/* Times every way that M4RI has to multiply W by X over GF(2), and reports the fastest.
 * Operands are transposed beforehand for the ways that want them so. */
#include <m4ri/m4ri.h>

#include "timing.h"

static mzd_t *w, *x, *y, *w_turned, *x_turned, *y_turned;

static void strassen(void) { mzd_mul(y, w, x, 0); }
static void russians(void) { mzd_mul_m4rm(y, w, x, 0); }
static void naive(void) { mzd_mul_naive(y, w, x); }
static void dot_products(void) { _mzd_mul_naive(y, w, x_turned, 1); }
static void strassen_turned(void) { mzd_mul(y_turned, x_turned, w_turned, 0); }
static void russians_turned(void) { mzd_mul_m4rm(y_turned, x_turned, w_turned, 0); }
static void row_sums(void) { _mzd_mul_va(y_turned, x_turned, w_turned, 1); }

static const struct method {
  const char *name;
  void (*work)(void);
  int turned;
} METHODS[] = {
    {"mzd_mul, transposed", strassen_turned, 1},
    {"mzd_mul_m4rm, transposed", russians_turned, 1},
    {"_mzd_mul_va, transposed", row_sums, 1},
    {"mzd_mul", strassen, 0},
    {"mzd_mul_m4rm", russians, 0},
    {"mzd_mul_naive", naive, 0},
    {"_mzd_mul_naive", dot_products, 0},
};

int main(int argc, char **argv) {
  require(argc == 4, "Usage: m4ri ROWS COLS USERS");
  int rows = size_argument(argv[1]), cols = size_argument(argv[2]), users = size_argument(argv[3]);
  w = mzd_init(rows, cols);
  x = mzd_init(cols, users);
  mzd_randomize(w);
  mzd_randomize(x);
  w_turned = mzd_transpose(NULL, w);
  x_turned = mzd_transpose(NULL, x);
  y = mzd_init(rows, users);
  y_turned = mzd_init(users, rows);
  mzd_t *expected = mzd_mul(NULL, w, x, 0);
  mzd_t *expected_turned = mzd_transpose(NULL, expected);

  const struct method *winner = NULL;
  double best = 0;
  for (size_t i = 0; i < sizeof METHODS / sizeof *METHODS; i++) {
    const struct method *method = &METHODS[i];
    mzd_t *result = method->turned ? y_turned : y;
    mzd_set_ui(result, 0);
    double first = time_once(method->work);
    require(mzd_equal(result, method->turned ? expected_turned : expected),
            "M4RI's methods disagree.");
    if (winner != NULL && first > 100 + 3 * best) {
      continue; /* No warming makes up for that. */
    }
    double median = median_ms(method->work, 500);
    if (winner == NULL || median < best) {
      winner = method;
      best = median;
    }
  }
  printf("%f M4RI %s\n", best, winner->name);
  return 0;
}
