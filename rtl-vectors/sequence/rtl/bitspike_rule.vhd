-- One step of the rule neuron.yaml, written by Bitspike.
-- Every value is W bits wide, which holds them all exactly; synthesis removes the bits that are not needed.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity bitspike_rule is
  port (
    input_i : in  std_ulogic_vector(7 downto 0);
    v_i : in  std_ulogic_vector(7 downto 0);
    v_o : out std_ulogic_vector(7 downto 0);
    spike_o : out std_ulogic);
end entity;

architecture rtl of bitspike_rule is
  constant W : positive := 10;
  subtype word is signed(W - 1 downto 0);

  function n(value : integer) return word is
  begin
    return to_signed(value, W);
  end function;

  function flag(truth : boolean) return word is
  begin
    if truth then return to_signed(1, W); end if;
    return to_signed(0, W);
  end function;

  function pick(condition : boolean; a, b : word) return word is
  begin
    if condition then return a; end if;
    return b;
  end function;

  function sat(x, low, high : word) return word is
  begin
    return minimum(maximum(x, low), high);
  end function;

  function round_floor(x : word; places : natural) return word is
  begin
    return shift_right(x, places);
  end function;

  constant THRESHOLD_C : word := n(100);
begin
  process (all)
    variable input_w : word;
    variable v_q : word;
    variable x_w : word;  -- -128 ... 127, 8 bits
    variable spike_w : boolean;
    variable v_d : word;  -- -128 ... 99, 8 bits
  begin
    input_w := resize(signed(input_i), W);
    v_q := resize(signed(v_i), W);

    x_w := sat(round_floor(v_q, 1) + input_w, n(-128), n(127));
    spike_w := x_w >= THRESHOLD_C;
    v_d := pick(spike_w, n(0), x_w);

    v_o <= std_ulogic_vector(v_d(7 downto 0));
    spike_o <= flag(spike_w)(0);
  end process;
end architecture;
