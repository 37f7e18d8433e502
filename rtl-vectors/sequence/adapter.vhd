-- Put your design here, in place of the reference. A new export keeps this file once you have edited it.
--
-- A design that takes a step at each rising edge needs only its instance changed: its outputs are read when the
-- clock falls, while the row is still on its inputs. A slower one holds ready_o low until it can take a row,
-- and raises valid_o for one cycle with each answer. A row with reset_i high needs an answer too.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use work.bitspike_parameters.all;

entity adapter is
  port (
    clk_i, rst_ni, valid_i : in  std_ulogic;
    ready_o, valid_o       : out std_ulogic;

    reset_i : in  std_ulogic;
    input_i : in  std_ulogic_vector(BS_INPUT_WIDTH - 1 downto 0);
    v_o : out std_ulogic_vector(BS_V_WIDTH - 1 downto 0);
    spike_o : out std_ulogic);
end entity;

architecture reference of adapter is
  signal in_reset : std_ulogic := '1';
  signal taken : std_ulogic_vector(0 to 0) := (others => '0');
  signal v_o_now : std_ulogic_vector(7 downto 0);
  signal spike_o_now : std_ulogic;
begin
  in_reset <= not rst_ni or reset_i;

  neuron : entity work.bitspike_stateful
    port map (
      clk_i => clk_i, reset_i => in_reset,
      input_i => input_i,
      v_o => v_o_now,
      spike_o => spike_o_now);

  taken <= valid_i & taken(0 to -1) when rising_edge(clk_i);
  ready_o <= '1';
  valid_o <= taken(0);
  v_o <= v_o_now when falling_edge(clk_i);
  spike_o <= spike_o_now when falling_edge(clk_i);
end architecture;
