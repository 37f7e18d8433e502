# @lesser
def lesser(a, b):
    return min(a, b)

# @greater
def greater(a, b):
    return max(a, b)

# @magnitude
def magnitude(x):
    return abs(x)

# @sat
def sat(x, low, high):
    return min(max(x, low), high)

# @wrap
def wrap(x, low, high):
    return low + ((x - low) & (high - low))

# @modulo
def modulo(x, low, high):
    return low + (x - low) % (high - low + 1)

# @round_floor
def round_floor(x, places):
    return x >> places

# @round_ceil
def round_ceil(x, places):
    return -(-x >> places)

# @round_toward_zero
def round_toward_zero(x, places):
    return -(-x >> places) if x < 0 else x >> places

# @round_away_from_zero
def round_away_from_zero(x, places):
    return x >> places if x < 0 else -(-x >> places)

# @round_nearest
def round_nearest(x, places):
    return ((2 * x >> places) + 1) >> 1
