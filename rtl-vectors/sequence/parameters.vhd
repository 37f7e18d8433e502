-- Written by Bitspike for these vectors. Do not edit.
library ieee;
use ieee.std_logic_1164.all;

package bitspike_parameters is
  constant BS_ROWS : natural := 4096;
  constant BS_INPUTS : natural := 3;
  constant BS_OUTPUTS : natural := 2;
  constant BS_SEQUENCE : natural := 1;
  constant BS_RESET_WIDTH : natural := 1;
  constant BS_INPUT_WIDTH : natural := 8;
  constant BS_V_WIDTH : natural := 8;
  constant BS_SPIKE_WIDTH : natural := 1;
  constant BS_CHECKSUM : std_ulogic_vector(63 downto 0) := x"4890314045d82e10";
  constant BS_FIELD_BITS : integer_vector := (32, 1, 8, 8, 1);
  constant BS_FIELD_SIGNED : boolean_vector := (false, false, true, true, false);
  constant BS_FIELD_LATENCY : integer_vector := (0, 0, 0, 0, 0);
  subtype bs_word is std_ulogic_vector(63 downto 0);
  type bs_words is array (natural range <>) of bs_word;
  function bs_field_name(field : natural) return string;
end package;

package body bitspike_parameters is
  function bs_field_name(field : natural) return string is
  begin
    case field is
      when 0 => return "step";
      when 1 => return "reset";
      when 2 => return "input";
      when 3 => return "v";
      when others => return "spike";
    end case;
  end function;
end package body;
