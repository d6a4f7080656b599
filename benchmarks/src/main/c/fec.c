/* Times libfec's Berlekamp-Massey decoder on one [1875, 625] codeword for each user. libfec gets
 * the smallest field that holds the code, where it is fastest. The codewords share their erasures,
 * and each has as many errors, at places of its own, as the code can correct beside them. */
#include <fec.h>
#include <string.h>

#include "timing.h"

enum { LENGTH = 1875, DIMENSION = 625, PARITY = LENGTH - DIMENSION };
enum { BITS = 11, POLYNOMIAL = 0x805, SHORTENED_BY = (1 << BITS) - 1 - LENGTH };

typedef unsigned int codeword[LENGTH];

static void *code;
static int users, erased;
static codeword *sent, *received, *decoded;

/* A random order of the positions, of which the first are erased. */
static int positions[LENGTH];

static void decode(void) {
  for (int user = 0; user < users; user++) {
    int erasures[PARITY];
    memcpy(erasures, positions, sizeof erasures);
    memcpy(decoded[user], received[user], sizeof(codeword));
    decode_rs_int(code, decoded[user], erasures, erased);
  }
}

static void damage(int user) {
  memcpy(received[user], sent[user], sizeof(codeword));
  for (int i = 0; i < erased; i++) {
    received[user][positions[i]] = 0;
  }
  for (int errors = 0; errors < (PARITY - erased) / 2;) {
    int position = positions[erased + rand() % (LENGTH - erased)];
    if (received[user][position] == sent[user][position]) {
      received[user][position] ^= 1;
      errors++;
    }
  }
}

int main(int argc, char **argv) {
  require(argc == 3, "Usage: fec USERS ERASURES");
  users = size_argument(argv[1]);
  erased = size_argument(argv[2]);
  require(erased <= PARITY, "The code cannot fill so many erasures.");
  code = init_rs_int(BITS, POLYNOMIAL, 1, 1, PARITY, SHORTENED_BY);
  require(code != NULL, "libfec refused the code.");
  sent = allocate(users, sizeof(codeword));
  received = allocate(users, sizeof(codeword));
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
  for (int user = 0; user < users; user++) {
    damage(user);
  }

  decode();
  require(memcmp(decoded, sent, users * sizeof(codeword)) == 0, "libfec decoded wrongly.");
  printf("%f libfec decode_rs_int, %d-bit symbols\n", median_ms(decode, 2000), BITS);
  return 0;
}
