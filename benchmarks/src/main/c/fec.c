/* Times libfec's Berlekamp-Massey decoder on one [1875, 625] codeword for each user. libfec gets
 * the smallest field that holds the code, where it is fastest. */
#include <fec.h>
#include <string.h>

#include "timing.h"

enum { LENGTH = 1875, DIMENSION = 625, PARITY = LENGTH - DIMENSION };
enum { BITS = 11, POLYNOMIAL = 0x805, SHORTENED_BY = (1 << BITS) - 1 - LENGTH };

typedef unsigned int codeword[LENGTH];

static void *code;
static int users, erased, wrong;
static codeword *sent, *decoded;

/* A random order of the positions, of which the first are erased and the last wrong. */
static int positions[LENGTH];

static void decode(void) {
  for (int user = 0; user < users; user++) {
    int erasures[PARITY];
    memcpy(erasures, positions, sizeof erasures);
    memcpy(decoded[user], sent[user], sizeof(codeword));
    for (int i = 0; i < erased; i++) {
      decoded[user][erasures[i]] = 0;
    }
    if (user == 0 && wrong) {
      decoded[user][positions[LENGTH - 1]] ^= 1;
    }
    decode_rs_int(code, decoded[user], erasures, erased);
  }
}

int main(int argc, char **argv) {
  require(argc == 3, "Usage: fec USERS ERASURES");
  users = size_argument(argv[1]);
  erased = size_argument(argv[2]);
  require(erased <= PARITY, "The code cannot fill so many erasures.");
  wrong = erased <= PARITY - 2; /* One error, if the code has room to correct it. */
  code = init_rs_int(BITS, POLYNOMIAL, 1, 1, PARITY, SHORTENED_BY);
  require(code != NULL, "libfec refused the code.");
  sent = allocate(users, sizeof(codeword));
  decoded = allocate(users, sizeof(codeword));
  for (int user = 0; user < users; user++) {
    for (int i = 0; i < DIMENSION; i++) {
      sent[user][i] = rand() % (1 << BITS);
    }
    encode_rs_int(code, sent[user], sent[user] + DIMENSION);
  }
  for (int i = 0; i < LENGTH; i++) {
    int other = rand() % (i + 1);
    positions[i] = positions[other];
    positions[other] = i;
  }

  decode();
  require(memcmp(decoded, sent, users * sizeof(codeword)) == 0, "libfec decoded wrongly.");
  printf("%f libfec decode_rs_int, %d-bit symbols\n", median_ms(decode, 2000), BITS);
  return 0;
}
