// @flag
function signed [W-1:0] flag(input truth);
  flag = {{(W - 1) {1'b0}}, truth};
endfunction

// @lesser
function signed [W-1:0] lesser(input signed [W-1:0] a, input signed [W-1:0] b);
  lesser = a < b ? a : b;
endfunction

// @greater
function signed [W-1:0] greater(input signed [W-1:0] a, input signed [W-1:0] b);
  greater = a > b ? a : b;
endfunction

// @magnitude
function signed [W-1:0] magnitude(input signed [W-1:0] x);
  magnitude = x[W-1] ? -x : x;
endfunction

// @sat
function signed [W-1:0] sat(input signed [W-1:0] x, input signed [W-1:0] low, input signed [W-1:0] high);
  sat = x < low ? low : x > high ? high : x;
endfunction

// @wrap
// For a type whose size is a power of two.
function signed [W-1:0] wrap(input signed [W-1:0] x, input signed [W-1:0] low, input signed [W-1:0] high);
  wrap = low + ((x - low) & (high - low));
endfunction

// @modulo
function signed [W-1:0] modulo(input signed [W-1:0] x, input signed [W-1:0] low, input signed [W-1:0] high);
  reg [W-1:0] size, outside;
  begin
    size    = high - low + 1;
    outside = x < low ? low - x - 1 : x - low;
    modulo  = x < low ? high - outside % size : low + outside % size;
  end
endfunction

// @amount
// A longer shift gives the same result, and some simulators get it wrong.
function [6:0] amount(input signed [W-1:0] places);
  reg [W+31:0] wide;
  begin
    wide   = {32'd0, places};
    amount = wide < {{W{1'b0}}, W[31:0]} ? wide[6:0] : W[6:0] - 7'd1;
  end
endfunction

// @round_floor
function signed [W-1:0] round_floor(input signed [W-1:0] x, input [6:0] places);
  round_floor = x >>> places;
endfunction

// @round_ceil
function signed [W-1:0] round_ceil(input signed [W-1:0] x, input [6:0] places);
  round_ceil = -(-x >>> places);
endfunction

// @round_toward_zero
function signed [W-1:0] round_toward_zero(input signed [W-1:0] x, input [6:0] places);
  round_toward_zero = x[W-1] ? -(-x >>> places) : x >>> places;
endfunction

// @round_away_from_zero
function signed [W-1:0] round_away_from_zero(input signed [W-1:0] x, input [6:0] places);
  round_away_from_zero = x[W-1] ? x >>> places : -(-x >>> places);
endfunction

// @round_nearest
// Halves go up.
function signed [W-1:0] round_nearest(input signed [W-1:0] x, input [6:0] places);
  round_nearest = (((x <<< 1) >>> places) + 1) >>> 1;
endfunction
