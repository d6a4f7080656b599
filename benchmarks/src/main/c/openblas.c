/* Times OpenBLAS's float32 product of W and X on one thread, and reports its fastest layout. */
#include <cblas.h>

#include "timing.h"

static int rows, cols, users;
static float *w, *x, *y;

/* Bits 0, 1 and 2 say whether W, X and Y are stored by columns. */
static int layout;

static size_t place(int bit, int row, int col, int height, int width) {
  return layout >> bit & 1 ? (size_t)col * height + row : (size_t)row * width + col;
}

static void multiply(void) {
  int w_by_cols = layout & 1, x_by_cols = layout >> 1 & 1, y_by_cols = layout >> 2;
  cblas_sgemm(y_by_cols ? CblasColMajor : CblasRowMajor,
              w_by_cols == y_by_cols ? CblasNoTrans : CblasTrans,
              x_by_cols == y_by_cols ? CblasNoTrans : CblasTrans, rows, users, cols, 1, w,
              w_by_cols ? rows : cols, x, x_by_cols ? cols : users, 0, y, y_by_cols ? rows : users);
}

/* Entries so small that float32 holds every sum exactly. */
static float *random_entries(size_t count) {
  float *entries = allocate(count, sizeof(float));
  for (size_t i = 0; i < count; i++) {
    entries[i] = rand() % 15 - 7;
  }
  return entries;
}

static void check_some_entries(void) {
  for (int trial = 0; trial < 100; trial++) {
    int row = rand() % rows, user = rand() % users;
    float sum = 0;
    for (int col = 0; col < cols; col++) {
      sum += w[place(0, row, col, rows, cols)] * x[place(1, col, user, cols, users)];
    }
    require(y[place(2, row, user, rows, users)] == sum, "OpenBLAS gave a wrong product.");
  }
}

int main(int argc, char **argv) {
  require(argc == 4, "Usage: openblas ROWS COLS USERS");
  rows = size_argument(argv[1]);
  cols = size_argument(argv[2]);
  users = size_argument(argv[3]);
  openblas_set_num_threads(1);
  w = random_entries((size_t)rows * cols);
  x = random_entries((size_t)cols * users);
  y = random_entries((size_t)rows * users);

  double best = 0;
  for (layout = 0; layout < 8; layout++) {
    multiply();
    check_some_entries();
    double median = median_ms(multiply, 400);
    if (layout == 0 || median < best) {
      best = median;
    }
  }
  printf("%f OpenBLAS sgemm, %s kernel\n", best, openblas_get_corename());
  return 0;
}
