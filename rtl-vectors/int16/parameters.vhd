-- Written by Bitspike for these vectors. Do not edit.
library ieee;
use ieee.std_logic_1164.all;

package bitspike_parameters is
  constant BS_ROWS : natural := 1024;
  constant BS_INPUTS : natural := 14;
  constant BS_OUTPUTS : natural := 4;
  constant BS_SEQUENCE : natural := 0;
  constant BS_ACC_BITS : natural := 16;
  constant BS_U_BITS : natural := 16;
  constant BS_V_BITS : natural := 16;
  constant BS_DECAY_BITS : natural := 8;
  constant BS_VTH_BITS : natural := 15;
  constant BS_REFRACTORY_BITS : natural := 4;
  constant BS_SIGNED : natural := 1;
  constant BS_SHIFT : natural := 0;
  constant BS_DECAY_U_OFFSET : natural := 0;
  constant BS_ROUNDING : natural := 1;
  constant BS_LEAK : natural := 0;
  constant BS_ACC_OVERFLOW : natural := 2;
  constant BS_U_OVERFLOW : natural := 2;
  constant BS_DRIVE_OVERFLOW : natural := 2;
  constant BS_V_OVERFLOW : natural := 2;
  constant BS_THRESHOLD_RULE : natural := 1;
  constant BS_CURRENT_TIMING : natural := 0;
  constant BS_DECAY_U_WIDTH : natural := 9;
  constant BS_DECAY_V_WIDTH : natural := 9;
  constant BS_VTH_MANT_WIDTH : natural := 15;
  constant BS_BIAS_MANT_WIDTH : natural := 13;
  constant BS_BIAS_EXP_WIDTH : natural := 3;
  constant BS_REFRACTORY_DELAY_WIDTH : natural := 5;
  constant BS_RESET_WIDTH : natural := 2;
  constant BS_V_RESET_WIDTH : natural := 16;
  constant BS_V_MIN_WIDTH : natural := 16;
  constant BS_V_MAX_WIDTH : natural := 16;
  constant BS_U_WIDTH : natural := 16;
  constant BS_V_WIDTH : natural := 16;
  constant BS_REF_WIDTH : natural := 4;
  constant BS_ACC_WIDTH : natural := 16;
  constant BS_SPIKE_WIDTH : natural := 1;
  constant BS_CHECKSUM : std_ulogic_vector(63 downto 0) := x"26b3360532ef9094";
  constant BS_FIELD_BITS : integer_vector := (9, 9, 15, 13, 3, 5, 2, 16, 16, 16, 16, 16, 4, 16, 16, 16, 4, 1);
  constant BS_FIELD_SIGNED : boolean_vector := (false, false, false, true, false, false, false, true, true, true, true, true, false, true, true, true, false, false);
  constant BS_FIELD_LATENCY : integer_vector := (0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
  subtype bs_word is std_ulogic_vector(63 downto 0);
  type bs_words is array (natural range <>) of bs_word;
  function bs_field_name(field : natural) return string;
end package;

package body bitspike_parameters is
  function bs_field_name(field : natural) return string is
  begin
    case field is
      when 0 => return "decay_u";
      when 1 => return "decay_v";
      when 2 => return "vth_mant";
      when 3 => return "bias_mant";
      when 4 => return "bias_exp";
      when 5 => return "refractory_delay";
      when 6 => return "reset";
      when 7 => return "v_reset";
      when 8 => return "v_min";
      when 9 => return "v_max";
      when 10 => return "u";
      when 11 => return "v";
      when 12 => return "ref";
      when 13 => return "acc";
      when 14 => return "u_next";
      when 15 => return "v_next";
      when 16 => return "ref_next";
      when others => return "spike";
    end case;
  end function;
end package body;
