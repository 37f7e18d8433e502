-- Put your design here, in place of the reference. A new export keeps this file once you have edited it.
--
-- A design that takes a step at each rising edge needs only its instance changed: it reads the signals that
-- end in _held, which change just after an edge, and its outputs are read just before the next edge. A slower
-- one holds ready_o low until it can take a row, and raises valid_o for one cycle with each answer. A row with
-- reset_i high needs an answer too.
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
  signal stepping : std_ulogic := '0';
  signal taken : std_ulogic_vector(0 to 1) := (others => '0');
  signal input_i_held : std_ulogic_vector(7 downto 0) := "00000000";
  signal v_o_now, v_o_early : std_ulogic_vector(7 downto 0);
  signal spike_o_now, spike_o_early : std_ulogic;
begin
  neuron : entity work.bitspike_stateful
    port map (
      clk_i => clk_i, reset_i => in_reset,
      input_i => input_i_held,
      v_o => v_o_now,
      spike_o => spike_o_now);

  process begin
    wait until rising_edge(clk_i);
    taken <= valid_i & taken(0 to 0);
    wait for 4 ns;
    in_reset <= not rst_ni or reset_i;
    input_i_held <= input_i;
    v_o_early <= v_o_now;
    spike_o_early <= spike_o_now;
    wait until falling_edge(clk_i);
    stepping <= taken(0) and not in_reset;
    wait for 4 ns;
    v_o <= v_o_early when in_reset else v_o_now;
    spike_o <= spike_o_early when in_reset else spike_o_now;
  end process;
  ready_o <= '1';
  valid_o <= taken(1);
end architecture;
