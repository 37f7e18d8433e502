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
      decay_u_i => stimulus(0)(11 downto 0),
      decay_v_i => stimulus(1)(12 downto 0),
      vth_mant_i => stimulus(2)(16 downto 0),
      bias_mant_i => stimulus(3)(12 downto 0),
      bias_exp_i => stimulus(4)(2 downto 0),
      refractory_delay_i => stimulus(5)(6 downto 0),
      reset_i => stimulus(6)(1 downto 0),
      v_reset_i => stimulus(7)(23 downto 0),
      v_min_i => stimulus(8)(23 downto 0),
      v_max_i => stimulus(9)(23 downto 0),
      u_i => stimulus(10)(24 downto 0),
      v_i => stimulus(11)(23 downto 0),
      ref_i => stimulus(12)(5 downto 0),
      acc_i => stimulus(13)(63 downto 0),
      u_o => answer(14)(24 downto 0),
      v_o => answer(15)(23 downto 0),
      ref_o => answer(16)(5 downto 0),
      spike_o => answer(17)(0));
end architecture;
