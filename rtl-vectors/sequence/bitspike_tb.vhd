-- Feeds every row of vectors.hex to the entity in adapter.vhd and checks its answers, in order.
-- It prints one line that starts with PASS, or stops with a failure. Rows count from 0.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use std.textio.all;
use work.bitspike_parameters.all;

entity bitspike_tb is
  generic (VECTORS : string := "vectors.hex"; ANSWERS : string := ""; PATIENCE : natural := 1000);
end entity;

architecture test of bitspike_tb is
  constant FIELDS : positive := BS_INPUTS + BS_OUTPUTS;
  constant IN_FLIGHT : positive := 1024;  -- rows that may await their answers
  constant SHOWN : positive := 10;        -- wrong values that are printed
  constant QUIET : positive := 16;        -- cycles of reset, and of silence after the last answer

  subtype word is bs_word;
  subtype words is bs_words;
  type rows is array (0 to IN_FLIGHT - 1) of words(0 to FIELDS - 1);

  signal clk, rst_n, row_valid : std_ulogic := '0';
  signal row_ready, answer_valid : std_ulogic;
  signal stimulus : words(0 to BS_INPUTS - 1) := (others => (others => '0'));
  signal answer : words(BS_INPUTS to FIELDS - 1);

  function decimal(value : signed) return string is
  begin
    if value = resize(value, 31) then
      return to_string(to_integer(value));
    end if;
    return decimal(value / 10) & to_string(abs to_integer(value rem 10));
  end function;

  function show(field : natural; value : word) return string is
    constant BITS : std_ulogic_vector(BS_FIELD_BITS(field) - 1 downto 0) := value(BS_FIELD_BITS(field) - 1 downto 0);
  begin
    if is_x(BITS) then
      return to_string(BITS);
    elsif BS_FIELD_SIGNED(field) then
      return decimal(signed(BITS));
    end if;
    return decimal(signed('0' & BITS));
  end function;
begin
  dut : entity work.bitspike_fields
    port map (clk, rst_n, row_valid, row_ready, answer_valid, stimulus, answer);

  main : process
    file vector_file, answer_file : text;
    variable status : file_open_status;
    variable text_line : line;
    variable pending : rows;
    variable checksum : unsigned(63 downto 0) := (others => '0');
    variable offered : boolean := false;
    variable taken, answered, waited, wrong_values, wrong_rows, since_reset : natural := 0;

    procedure say(message : string) is
      variable out_line : line;
    begin
      write(out_line, message);
      writeline(output, out_line);
    end procedure;

    procedure require(holds : boolean; message : string) is
    begin
      if not holds then
        say(message);
        if ANSWERS /= "" and status = open_ok then
          flush(answer_file);
        end if;
        report "the test failed" severity failure;
        wait;
      end if;
    end procedure;

    impure function row(number : natural) return string is
    begin
      return "FAIL row " & to_string(number) & ": ";
    end function;

    procedure write_cell(field : natural; cell : string) is
    begin
      write(answer_file, cell);
      if field = FIELDS - 1 then
        write(answer_file, (1 => LF));
      else
        write(answer_file, string'(","));
      end if;
    end procedure;

    procedure open_files is
    begin
      file_open(status, vector_file, VECTORS, read_mode);
      require(status = open_ok, "FAIL: cannot open " & VECTORS);
      if ANSWERS /= "" then
        file_open(status, answer_file, ANSWERS, write_mode);
        require(status = open_ok, "FAIL: cannot write " & ANSWERS);
        for field in 0 to FIELDS - 1 loop
          write_cell(field, bs_field_name(field));
        end loop;
      end if;
    end procedure;

    procedure require_end_of_line is
    begin
      for i in text_line'range loop
        require(text_line(i) = ' ' or text_line(i) = CR, "FAIL: vectors.hex has more than its " & to_string(BS_ROWS) & " rows");
      end loop;
    end procedure;

    procedure offer_row is
      constant DAMAGED : string := row(taken) & "vectors.hex ends or is damaged; it should have " & to_string(BS_ROWS) & " rows";
      variable value : word;
      variable good : boolean;
    begin
      require(not endfile(vector_file), DAMAGED);
      readline(vector_file, text_line);
      for field in 0 to FIELDS - 1 loop
        value := (others => '0');
        hread(text_line, value((BS_FIELD_BITS(field) + 3) / 4 * 4 - 1 downto 0), good);
        require(good and not is_x(value), DAMAGED);
        checksum := rotate_left(checksum, 5) + unsigned(value);
        pending(taken mod IN_FLIGHT)(field) := value;
      end loop;
      require_end_of_line;
      stimulus <= pending(taken mod IN_FLIGHT)(stimulus'range);
      offered := true;
    end procedure;

    procedure check_answer is
      constant WRONG_BEFORE : natural := wrong_values;
      variable values : words(0 to FIELDS - 1) := pending(answered mod IN_FLIGHT);
      variable actual : word;
    begin
      -- A reset row is not compared, and after it a late output has nothing to show yet.
      since_reset := 0 when BS_SEQUENCE = 1 and values(minimum(1, FIELDS - 1))(0) = '1' else since_reset + 1;
      for field in answer'range loop
        actual := (others => '0');
        actual(BS_FIELD_BITS(field) - 1 downto 0) := answer(field)(BS_FIELD_BITS(field) - 1 downto 0);
        if since_reset > BS_FIELD_LATENCY(field) and actual /= values(field) then
          wrong_values := wrong_values + 1;
          if wrong_values <= SHOWN then
            say(row(answered) & bs_field_name(field) & " expected " & show(field, values(field)) & ", actual " & show(field, actual));
          end if;
        end if;
        values(field) := actual;
      end loop;
      if wrong_values /= WRONG_BEFORE then
        wrong_rows := wrong_rows + 1;
      end if;
      if ANSWERS /= "" then
        for field in values'range loop
          write_cell(field, show(field, values(field)));
        end loop;
      end if;
      answered := answered + 1;
      waited := 0;
    end procedure;

    -- Inputs change while the clock is low, and outputs are read just before it rises.
    procedure cycle is
    begin
      row_valid <= '1' when offered else '0';
      wait for 4 ns;
      if rst_n = '1' then
        require(not is_x(answer_valid) and not (offered and is_x(row_ready)),
                row(answered) & "ready_o is " & to_string(row_ready) & " and valid_o is " & to_string(answer_valid));
        if offered and to_x01(row_ready) = '1' then
          taken := taken + 1;
          offered := false;
        end if;
        if to_x01(answer_valid) = '1' then
          require(answered < taken, row(answered) & "valid_o is high, but no row awaits an answer");
          check_answer;
        end if;
      end if;
      clk <= '1';
      wait for 5 ns;
      clk <= '0';
      wait for 1 ns;
    end procedure;
  begin
    open_files;
    for i in 1 to QUIET loop
      cycle;
    end loop;
    rst_n <= '1';
    while answered < BS_ROWS loop
      if not offered and taken < BS_ROWS and taken - answered < IN_FLIGHT then
        offer_row;
      end if;
      require(waited <= PATIENCE, row(answered) & "no answer in " & to_string(PATIENCE) & " cycles");
      waited := waited + 1;
      cycle;
    end loop;
    for i in 1 to QUIET loop
      cycle;
    end loop;
    while not endfile(vector_file) loop
      readline(vector_file, text_line);
      require_end_of_line;
    end loop;
    require(checksum = unsigned(BS_CHECKSUM), "FAIL: vectors.hex is not as it was exported: its checksum is "
            & to_hstring(checksum) & ", not " & to_hstring(BS_CHECKSUM));
    require(wrong_rows = 0 and BS_ROWS > 0, "FAIL: " & to_string(wrong_rows) & " of " & to_string(BS_ROWS) & " rows differ");
    if ANSWERS /= "" then
      file_close(answer_file);
    end if;
    say("PASS: " & to_string(BS_ROWS) & " rows match");
    std.env.finish;
  end process;
end architecture;
