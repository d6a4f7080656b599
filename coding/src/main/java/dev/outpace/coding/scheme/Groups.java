package dev.outpace.coding.scheme;

/**
 * Coded symbols, split into groups that are always computed in the same, rising order. Stopping
 * sets count by groups, so their cost does not grow with k. No symbol is in two groups.
 */
interface Groups {
  int count();

  int size(int group);

  int symbol(int group, int offset);

  /** How many symbols of a group, which are its first, have numbers below {@code limit}. */
  default int symbolsBelow(int group, int limit) {
    int low = 0;
    int high = size(group);
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (symbol(group, middle) < limit) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Symbol i is in group i mod count. */
  record Interleaved(int count, int each) implements Groups {
    @Override
    public int size(int group) {
      return each;
    }

    @Override
    public int symbol(int group, int offset) {
      return offset * count + group;
    }
  }

  /** Each group is a range of symbols. */
  record Consecutive(int count, int each) implements Groups {
    @Override
    public int size(int group) {
      return each;
    }

    @Override
    public int symbol(int group, int offset) {
      return group * each + offset;
    }
  }

  /** Symbols are dealt in rounds, each of which gives one to every group that is not yet full. */
  @SuppressWarnings("ArrayRecordComponent")
  record Dealt(int[] sizes) implements Groups {
    @Override
    public int count() {
      return sizes.length;
    }

    @Override
    public int size(int group) {
      return sizes[group];
    }

    @Override
    public int symbol(int group, int offset) {
      int dealtBefore = 0;
      for (int other = 0; other < sizes.length; other++) {
        dealtBefore += Math.min(sizes[other], other < group ? offset + 1 : offset);
      }
      return dealtBefore;
    }
  }

  /** Each group is given in full. */
  @SuppressWarnings("ArrayRecordComponent")
  record Listed(int[][] symbols) implements Groups {
    @Override
    public int count() {
      return symbols.length;
    }

    @Override
    public int size(int group) {
      return symbols[group].length;
    }

    @Override
    public int symbol(int group, int offset) {
      return symbols[group][offset];
    }
  }
}
