-- The rule with registers for its states, written by Bitspike. The reset is synchronous.
library ieee;
use ieee.std_logic_1164.all;

entity bitspike_stateful is
  port (
    clk_i : in  std_ulogic;
    reset_i : in  std_ulogic;
    input_i : in  std_ulogic_vector(7 downto 0);
    v_o : out std_ulogic_vector(7 downto 0);
    spike_o : out std_ulogic);
end entity;

architecture rtl of bitspike_stateful is
  signal v_d, v_q0 : std_ulogic_vector(7 downto 0) := "00000000";
  signal spike_d, spike_q0 : std_ulogic := '0';
begin
  v_q0 <= "00000000" when rising_edge(clk_i) and reset_i = '1' else v_d when rising_edge(clk_i);
  v_o <= v_q0;

  spike_q0 <= '0' when rising_edge(clk_i) and reset_i = '1' else spike_d when rising_edge(clk_i);
  spike_o <= spike_q0;

  step : entity work.bitspike_rule
    port map (
      input_i => input_i,
      v_i => v_q0,
      v_o => v_d,
      spike_o => spike_d);
end architecture;
