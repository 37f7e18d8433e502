-- Put your design here, in place of the reference. A new export keeps this file once you have edited it.
--
-- The bench offers a row with valid_i, and holds it until a rising edge at which ready_o is high. It takes an
-- answer at each rising edge with valid_o high, in the order of the rows. So:
--   combinational:        ready_o is 1;    valid_o is valid_i
--   pipelined, N stages:  ready_o is 1;    valid_o is valid_i delayed by N cycles
--   one row at a time:    ready_o is done; valid_o is done   (the row stays on the inputs until then)
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use work.bitspike_parameters.all;

entity adapter is
  port (
    clk_i, rst_ni, valid_i : in  std_ulogic;
    ready_o, valid_o       : out std_ulogic;

    decay_u_i : in  std_ulogic_vector(BS_DECAY_U_WIDTH - 1 downto 0);
    decay_v_i : in  std_ulogic_vector(BS_DECAY_V_WIDTH - 1 downto 0);
    vth_mant_i : in  std_ulogic_vector(BS_VTH_MANT_WIDTH - 1 downto 0);
    bias_mant_i : in  std_ulogic_vector(BS_BIAS_MANT_WIDTH - 1 downto 0);
    bias_exp_i : in  std_ulogic_vector(BS_BIAS_EXP_WIDTH - 1 downto 0);
    refractory_delay_i : in  std_ulogic_vector(BS_REFRACTORY_DELAY_WIDTH - 1 downto 0);
    reset_i : in  std_ulogic_vector(BS_RESET_WIDTH - 1 downto 0);
    v_reset_i : in  std_ulogic_vector(BS_V_RESET_WIDTH - 1 downto 0);
    v_min_i : in  std_ulogic_vector(BS_V_MIN_WIDTH - 1 downto 0);
    v_max_i : in  std_ulogic_vector(BS_V_MAX_WIDTH - 1 downto 0);
    u_i : in  std_ulogic_vector(BS_U_WIDTH - 1 downto 0);
    v_i : in  std_ulogic_vector(BS_V_WIDTH - 1 downto 0);
    ref_i : in  std_ulogic_vector(BS_REF_WIDTH - 1 downto 0);
    acc_i : in  std_ulogic_vector(BS_ACC_WIDTH - 1 downto 0);
    u_o : out std_ulogic_vector(BS_U_WIDTH - 1 downto 0);
    v_o : out std_ulogic_vector(BS_V_WIDTH - 1 downto 0);
    ref_o : out std_ulogic_vector(BS_REF_WIDTH - 1 downto 0);
    spike_o : out std_ulogic);
end entity;

architecture reference of adapter is
begin
  ready_o <= '1';
  valid_o <= valid_i;

  neuron : entity work.bitspike_neuron
    generic map (
      ACC_BITS => BS_ACC_BITS,
      U_BITS => BS_U_BITS,
      V_BITS => BS_V_BITS,
      DECAY_BITS => BS_DECAY_BITS,
      VTH_BITS => BS_VTH_BITS,
      REFRACTORY_BITS => BS_REFRACTORY_BITS,
      IS_SIGNED => BS_SIGNED,
      SHIFT => BS_SHIFT,
      DECAY_U_OFFSET => BS_DECAY_U_OFFSET,
      ROUNDING => BS_ROUNDING,
      LEAK => BS_LEAK,
      ACC_OVERFLOW => BS_ACC_OVERFLOW,
      U_OVERFLOW => BS_U_OVERFLOW,
      DRIVE_OVERFLOW => BS_DRIVE_OVERFLOW,
      V_OVERFLOW => BS_V_OVERFLOW,
      THRESHOLD_RULE => BS_THRESHOLD_RULE,
      CURRENT_TIMING => BS_CURRENT_TIMING,
      ACC_WIDTH => BS_ACC_WIDTH,
      U_WIDTH => BS_U_WIDTH,
      V_WIDTH => BS_V_WIDTH)
    port map (
      decay_u_i => decay_u_i, decay_v_i => decay_v_i, vth_mant_i => vth_mant_i, bias_mant_i => bias_mant_i,
      bias_exp_i => bias_exp_i, refractory_delay_i => refractory_delay_i, reset_i => reset_i, v_reset_i => v_reset_i,
      v_min_i => v_min_i, v_max_i => v_max_i, u_i => u_i, v_i => v_i,
      ref_i => ref_i, acc_i => acc_i,
      u_o => u_o, v_o => v_o, ref_o => ref_o, spike_o => spike_o);
end architecture;
