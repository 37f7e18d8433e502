-- @n
function n(value : integer) return word is
begin
  return to_signed(value, W);
end function;

-- @flag
function flag(truth : boolean) return word is
begin
  if truth then return to_signed(1, W); end if;
  return to_signed(0, W);
end function;

-- @pick
function pick(condition : boolean; a, b : word) return word is
begin
  if condition then return a; end if;
  return b;
end function;

-- @multiply
function multiply(a, b : word) return word is
begin
  return resize(a * b, W);
end function;

-- @lesser
function lesser(a, b : word) return word is
begin
  return minimum(a, b);
end function;

-- @greater
function greater(a, b : word) return word is
begin
  return maximum(a, b);
end function;

-- @magnitude
function magnitude(x : word) return word is
begin
  return abs x;
end function;

-- @sat
function sat(x, low, high : word) return word is
begin
  return minimum(maximum(x, low), high);
end function;

-- @wrap
-- For a type whose size is a power of two.
function wrap(x, low, high : word) return word is
begin
  return low + ((x - low) and (high - low));
end function;

-- @modulo
function modulo(x, low, high : word) return word is
begin
  return low + (x - low) mod (high - low + 1);
end function;

-- @amount
-- A branch that is not taken may ask for any amount.
function amount(places : word) return natural is
begin
  if places < 0 or places > W then return W; end if;
  return to_integer(places);
end function;

-- @shift_up
function shift_up(x : word; places : natural) return word is
begin
  return shift_left(x, places);
end function;

-- @round_floor
function round_floor(x : word; places : natural) return word is
begin
  return shift_right(x, places);
end function;

-- @round_ceil
function round_ceil(x : word; places : natural) return word is
begin
  return -shift_right(-x, places);
end function;

-- @round_toward_zero
function round_toward_zero(x : word; places : natural) return word is
begin
  if x < 0 then return -shift_right(-x, places); end if;
  return shift_right(x, places);
end function;

-- @round_away_from_zero
function round_away_from_zero(x : word; places : natural) return word is
begin
  if x < 0 then return shift_right(x, places); end if;
  return -shift_right(-x, places);
end function;

-- @round_nearest
-- Halves go up.
function round_nearest(x : word; places : natural) return word is
begin
  return shift_right(shift_right(shift_left(x, 1), places) + 1, 1);
end function;
