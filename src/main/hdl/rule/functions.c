// @flag
static long long flag(long long truth) {
  return truth;
}

// @lesser
static long long lesser(long long a, long long b) {
  return a < b ? a : b;
}

// @greater
static long long greater(long long a, long long b) {
  return a > b ? a : b;
}

// @magnitude
static long long magnitude(long long x) {
  return x < 0 ? -x : x;
}

// @sat
static long long sat(long long x, long long low, long long high) {
  return x < low ? low : x > high ? high : x;
}

// @wrap
static long long wrap(long long x, long long low, long long high) {
  const unsigned long long base = (unsigned long long)low;
  return (long long)(base + (((unsigned long long)x - base) & ((unsigned long long)high - base)));
}

// @modulo
static long long modulo(long long x, long long low, long long high) {
  const unsigned long long base = (unsigned long long)low, size = (unsigned long long)high - base + 1;
  if (x < low) return (long long)((unsigned long long)high - (base - (unsigned long long)x - 1) % size);
  return (long long)(base + ((unsigned long long)x - base) % size);
}

// @shift_up
static long long shift_up(long long x, long long places) {
  return places > 63 ? 0 : (long long)((unsigned long long)x << places);
}

// @round_floor
static long long round_floor(long long x, long long places) {
  if (places > 63) places = 63;
  return x < 0 ? ~(~x >> places) : x >> places;
}

// @round_ceil
static long long round_ceil(long long x, long long places) {
  return x == LLONG_MIN ? (places > 63 ? 0 : round_floor(x, places)) : round_floor(x - 1, places) + 1;
}

// @round_toward_zero
static long long round_toward_zero(long long x, long long places) {
  if (x == LLONG_MIN && places > 63) return 0;
  return x < 0 && x != LLONG_MIN ? round_floor(x - 1, places) + 1 : round_floor(x, places);
}

// @round_away_from_zero
static long long round_away_from_zero(long long x, long long places) {
  return x > 0 ? round_floor(x - 1, places) + 1 : round_floor(x, places);
}

// @round_nearest
static long long round_nearest(long long x, long long places) {
  return places == 0 ? x : round_floor(x, places) + (round_floor(x, places - 1) & 1);
}
