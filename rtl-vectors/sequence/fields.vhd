-- Written by Bitspike for these vectors. Do not edit.
library ieee;
use ieee.std_logic_1164.all;
use work.bitspike_parameters.all;

entity bitspike_fields is
  port (
    clk, rst_n, row_valid   : in  std_ulogic;
    row_ready, answer_valid : out std_ulogic;
    stimulus                : in  bs_words(0 to BS_INPUTS - 1);
    answer                  : out bs_words(BS_INPUTS to BS_INPUTS + BS_OUTPUTS - 1));
end entity;

architecture wiring of bitspike_fields is
begin
  dut : entity work.adapter
    port map (
      clk_i => clk, rst_ni => rst_n, valid_i => row_valid, ready_o => row_ready, valid_o => answer_valid,
      reset_i => stimulus(1)(0),
      input_i => stimulus(2)(7 downto 0),
      v_o => answer(3)(7 downto 0),
      spike_o => answer(4)(0));
end architecture;
