-- One update of one integer neuron, combinational. VHDL-2008. The defaults are the arithmetic "loihi".
-- State ports are two's complement unless IS_SIGNED is 0.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity bitspike_neuron is
  generic (
    ACC_BITS        : positive := 22;
    U_BITS          : positive := 24;
    V_BITS          : positive := 24;
    DECAY_BITS      : positive := 12;
    VTH_BITS        : positive := 17;
    REFRACTORY_BITS : positive := 6;
    IS_SIGNED       : natural  := 1;
    SHIFT           : natural  := 6;
    DECAY_U_OFFSET  : natural  := 1;
    ROUNDING        : natural  := 0;  -- 0 toward_zero, 1 floor, 2 ceil, 3 away_from_zero, 4 nearest
    LEAK            : natural  := 0;  -- 0 multiply, 1 linear
    ACC_OVERFLOW    : natural  := 0;  -- 0 wrap, 1 wrap_upper, 2 saturate, 3 saturate_symmetric, 4 none
    U_OVERFLOW      : natural  := 0;
    DRIVE_OVERFLOW  : natural  := 0;
    V_OVERFLOW      : natural  := 3;
    THRESHOLD_RULE  : natural  := 0;  -- 0 gt, 1 ge
    CURRENT_TIMING  : natural  := 0;  -- 0 new, 1 old
    -- The bits of each word; one more if it is signed with wrap_upper, and 64 for an acc that is never fitted.
    ACC_WIDTH       : positive := 22;
    U_WIDTH         : positive := 24;
    V_WIDTH         : positive := 24);
  port (
    decay_u_i          : in  std_ulogic_vector(DECAY_BITS - DECAY_U_OFFSET downto 0);
    decay_v_i          : in  std_ulogic_vector(DECAY_BITS downto 0);
    vth_mant_i         : in  std_ulogic_vector(VTH_BITS - 1 downto 0);
    bias_mant_i        : in  std_ulogic_vector(12 downto 0);  -- always signed
    bias_exp_i         : in  std_ulogic_vector(2 downto 0);
    refractory_delay_i : in  std_ulogic_vector(REFRACTORY_BITS downto 0);
    reset_i            : in  std_ulogic_vector(1 downto 0);   -- the mode: 0 value, 1 subtract, 2 none
    v_reset_i          : in  std_ulogic_vector(V_WIDTH - 1 downto 0);
    v_min_i            : in  std_ulogic_vector(V_WIDTH - 1 downto 0);
    v_max_i            : in  std_ulogic_vector(V_WIDTH - 1 downto 0);
    u_i                : in  std_ulogic_vector(U_WIDTH - 1 downto 0);
    v_i                : in  std_ulogic_vector(V_WIDTH - 1 downto 0);
    ref_i              : in  std_ulogic_vector(REFRACTORY_BITS - 1 downto 0);
    acc_i              : in  std_ulogic_vector(ACC_WIDTH - 1 downto 0);  -- after its fit; always signed if it has none
    u_o                : out std_ulogic_vector(U_WIDTH - 1 downto 0);
    v_o                : out std_ulogic_vector(V_WIDTH - 1 downto 0);
    ref_o              : out std_ulogic_vector(REFRACTORY_BITS - 1 downto 0);
    spike_o            : out std_ulogic);
end entity;

architecture rtl of bitspike_neuron is
  constant TOWARD_ZERO : natural := 0;
  constant CEIL : natural := 2;
  constant AWAY_FROM_ZERO : natural := 3;
  constant NEAREST : natural := 4;
  constant WRAP_UPPER : natural := 1;
  constant SATURATE_SYMMETRIC : natural := 3;
  constant NONE : natural := 4;
  constant LINEAR : natural := 1;
  constant GE : natural := 1;
  constant OLD : natural := 1;
  constant RESET_VALUE : std_ulogic_vector(1 downto 0) := "00";
  constant RESET_SUBTRACT : std_ulogic_vector(1 downto 0) := "01";

  -- Every sum is exact in W signed bits. The shifted bias has 20.
  constant W : positive := maximum(maximum(maximum(ACC_WIDTH, 20), maximum(U_WIDTH, V_WIDTH)),
                                   maximum(VTH_BITS + SHIFT, DECAY_BITS)) + 3;
  subtype exact is signed(W - 1 downto 0);
  constant ZERO : exact := (others => '0');
  constant ONE : exact := to_signed(1, W);

  function widen(bits : std_ulogic_vector; has_sign : boolean := IS_SIGNED /= 0) return exact is
  begin
    if has_sign then
      return resize(signed(bits), W);
    end if;
    return signed(resize(unsigned(bits), W));
  end function;

  function width_of(bits : positive; overflow : natural) return positive is
  begin
    if overflow = NONE then
      return 64;
    elsif overflow = WRAP_UPPER and IS_SIGNED /= 0 then
      return bits + 1;
    end if;
    return bits;
  end function;

  function fit(sum : exact; bits : positive; overflow : natural) return exact is
    constant HALF : exact := shift_left(ONE, bits - 1);
    constant WRAPPED : exact := widen(std_ulogic_vector(sum(bits - 1 downto 0)));
    variable low : exact := -HALF;
    variable high : exact := HALF - ONE;
  begin
    if IS_SIGNED = 0 then
      low := ZERO;
      high := high + HALF;
    elsif overflow = SATURATE_SYMMETRIC then
      low := -high;
    end if;
    if overflow = NONE then
      return sum;
    elsif overflow = WRAP_UPPER and WRAPPED = -HALF then
      return HALF;
    elsif overflow <= WRAP_UPPER then
      return WRAPPED;
    end if;
    return minimum(maximum(sum, low), high);
  end function;

  -- round(state * (2^DECAY_BITS - loss) / 2^DECAY_BITS)
  function decay(state : exact; width : positive; loss : exact) return exact is
    constant KEEP : exact := shift_left(ONE, DECAY_BITS) - loss;
    constant PRODUCT : signed(width + DECAY_BITS + 2 downto 0) := state(width downto 0) * KEEP(DECAY_BITS + 1 downto 0);
    constant FLOOR : exact := resize(PRODUCT(PRODUCT'high downto DECAY_BITS), W);
    constant INEXACT : boolean := (or PRODUCT(DECAY_BITS - 1 downto 0)) = '1';
    constant NEGATIVE : boolean := state(W - 1) = '1';
  begin
    if (ROUNDING = TOWARD_ZERO and INEXACT and NEGATIVE) or (ROUNDING = CEIL and INEXACT)
        or (ROUNDING = AWAY_FROM_ZERO and INEXACT and not NEGATIVE)
        or (ROUNDING = NEAREST and PRODUCT(DECAY_BITS - 1) = '1') then
      return FLOOR + ONE;
    end if;
    return FLOOR;
  end function;

  function leaked(v, loss : exact) return exact is
  begin
    if LEAK /= LINEAR then
      return decay(v, V_WIDTH, loss);
    elsif v > ZERO then
      return maximum(v - loss, ZERO);
    end if;
    return minimum(v + loss, ZERO);
  end function;
begin
  assert ACC_WIDTH = width_of(ACC_BITS, ACC_OVERFLOW) and U_WIDTH = width_of(U_BITS, U_OVERFLOW)
    and V_WIDTH = width_of(V_BITS, V_OVERFLOW)
    report "ACC_WIDTH, U_WIDTH and V_WIDTH do not follow from the bits and overflow modes" severity failure;

  update : process (all)
    variable u_next, current, drive, x, threshold, excess : exact;
    variable held, fires : boolean;
  begin
    u_next := fit(decay(widen(u_i), U_WIDTH, widen(decay_u_i, false) + DECAY_U_OFFSET)
                  + widen(acc_i, IS_SIGNED /= 0 or ACC_OVERFLOW = NONE), U_BITS, U_OVERFLOW);
    current := u_next;
    if CURRENT_TIMING = OLD then
      current := widen(u_i);
    end if;
    drive := fit(current + shift_left(widen(bias_mant_i, true), to_integer(unsigned(bias_exp_i))), U_BITS, DRIVE_OVERFLOW);
    x := fit(leaked(widen(v_i), widen(decay_v_i, false)) + drive, V_BITS, V_OVERFLOW);
    x := minimum(maximum(x, widen(v_min_i)), widen(v_max_i));
    threshold := shift_left(widen(vth_mant_i, false), SHIFT);
    excess := x - threshold;
    held := (or ref_i) = '1';
    fires := not held and (x > threshold or (THRESHOLD_RULE = GE and x = threshold));

    u_o <= std_ulogic_vector(u_next(u_o'range));
    v_o <= v_reset_i when (held or fires) and reset_i = RESET_VALUE else
           v_i when held else
           std_ulogic_vector(excess(v_o'range)) when fires and reset_i = RESET_SUBTRACT else
           std_ulogic_vector(x(v_o'range));
    ref_o <= std_ulogic_vector(unsigned(refractory_delay_i(ref_o'range)) - 1) when fires else
             std_ulogic_vector(unsigned(ref_i) - 1) when held else
             (ref_o'range => '0');
    spike_o <= '1' when fires else '0';
  end process;
end architecture;
