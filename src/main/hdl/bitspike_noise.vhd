-- The noise draw of one neuron in one step: the sum of the eight bytes of Threefry-2x32-20, less 1020. Combinational.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity bitspike_noise is
  port (
    key0_i, key1_i, neuron_i, step_i : in  std_ulogic_vector(31 downto 0);
    draw_o                           : out std_ulogic_vector(10 downto 0));  -- signed, -1020 ... 1020
end entity;

architecture rtl of bitspike_noise is
  type words is array (natural range <>) of unsigned(31 downto 0);
  constant PARITY : unsigned(31 downto 0) := x"1BD11BDA";
  constant ROTATIONS : integer_vector(0 to 7) := (13, 15, 26, 6, 17, 29, 16, 24);
begin
  process (all)
    variable keys : words(0 to 2);
    variable x0, x1 : unsigned(31 downto 0);
    variable sum : unsigned(10 downto 0);
  begin
    keys := (unsigned(key0_i), unsigned(key1_i), PARITY xor unsigned(key0_i) xor unsigned(key1_i));
    x0 := unsigned(neuron_i) + keys(0);
    x1 := unsigned(step_i) + keys(1);
    for injection in 1 to 5 loop
      for round in 0 to 3 loop
        x0 := x0 + x1;
        x1 := rotate_left(x1, ROTATIONS((injection - 1) mod 2 * 4 + round)) xor x0;
      end loop;
      x0 := x0 + keys(injection mod 3);
      x1 := x1 + keys((injection + 1) mod 3) + injection;
    end loop;
    sum := (others => '0');
    for byte in 0 to 3 loop
      sum := sum + x0(8 * byte + 7 downto 8 * byte) + x1(8 * byte + 7 downto 8 * byte);
    end loop;
    draw_o <= std_ulogic_vector(sum - 1020);
  end process;
end architecture;
