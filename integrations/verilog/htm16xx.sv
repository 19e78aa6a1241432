// A virtual HTM16xx / TM16xx chip for Icarus Verilog and Verilator. See docs/verilog.md.
// SPDX-License-Identifier: MIT

`ifdef VERILATOR
`define HTM16XX(name) bridge_``name
`else
`define HTM16XX(name) $htm16xx_``name
`endif

module htm16xx #(
    parameter PART = "TM1638",    // a part's name, or the path of a part file
    parameter BOARD = "",         // a board's name, or the path of a board file
    parameter bit PULL_UP = 1,    // a pin that nothing drives is high
    parameter IGNORE = "",        // rules to leave out of the verdict, with commas between them
    parameter bit STRICT = 0,     // warnings fail too
    parameter bit MUST_PASS = 1   // any verdict but a pass gives the simulation a failing exit status
) (
    input wire stb,
    input wire clk,
    inout wire dio
);
  // These hold for this module alone, where a `timescale would pass to the files after it. Pins are timed by the bridge, to the
  // picosecond, so the module need not force a finer precision on the simulation.
  timeunit 1ns;
  timeprecision 1ns;

`ifdef VERILATOR
  // Inlined by version 5.006, a module's delays take the time unit of its parent.
  /* verilator no_inline_module */

  import "DPI-C" function int bridge_open(string name, string part, string board, string ignored, int pull_up, int strict);
  import "DPI-C" function int bridge_sample(int chip, logic stb_level, logic clk_level, logic dio_level, logic own_low);
  import "DPI-C" function int bridge_pulls_low(int chip);
  import "DPI-C" function void bridge_key(int chip, string key, int is_down);
  import "DPI-C" function string bridge_text(int chip, string what);
  import "DPI-C" function int bridge_number(int chip, string what, int index);
  import "DPI-C" function int bridge_found(int chip, string rule);
  import "DPI-C" function void bridge_close(int chip, int must_pass);
`endif

  int id = `HTM16XX(open)($sformatf("%m"), PART, BOARD, IGNORE, PULL_UP ? 1 : 0, STRICT ? 1 : 0);

  // ---- Pins ----

  logic pulls_low = 0;
  assign dio = pulls_low ? 1'b0 : 1'bz;

  if (PULL_UP) begin : resistor
    pullup (dio);
  end

  // The bridge asks to be called again when a time step is over, and when the chip's output is due to change.
  int delay;
  int alarms_set = 0;
  int alarm = 0;

`ifndef VERILATOR
  // A pin that is tied may never make an event.
  initial alarm <= -1;
`endif

  /* verilator lint_off BLKSEQ */
  /* verilator lint_off SYNCASYNCNET */
  always @(stb, clk, dio, pulls_low, alarm) begin
    delay = `HTM16XX(sample)(id, stb, clk, dio, pulls_low);
    pulls_low <= `HTM16XX(pulls_low)(id) != 0;
    if (delay != 0) begin
      alarms_set = alarms_set + 1;
      alarm <= #(delay) alarms_set;
    end
  end

  final begin
    // $finish may have come before the last change of a pin was seen above.
    delay = `HTM16XX(sample)(id, stb, clk, dio, pulls_low);
    `HTM16XX(close)(id, MUST_PASS ? 1 : 0);
  end
  /* verilator lint_on SYNCASYNCNET */
  /* verilator lint_on BLKSEQ */

  // ---- For the testbench ----

  // A key is "K1/KS3" or a button of the board. A read shows it once the scan has latched it.
  task press_key(input string key);
    `HTM16XX(key)(id, key, 1);
  endtask

  task release_key(input string key);
    `HTM16XX(key)(id, key, 0);
  endtask

  // The digits from the left; "" while the display is off.
  function string text();
    return `HTM16XX(text)(id, "text");
  endfunction

  // The board's named LEDs that are lit, with commas between them.
  function string leds();
    return `HTM16XX(text)(id, "leds");
  endfunction

  // 0 to 255, or -1 for a byte that has not been written.
  function int ram(input int address);
    return `HTM16XX(number)(id, "ram", address);
  endfunction

  function bit display_on();
    return `HTM16XX(number)(id, "display_on", 0) != 0;
  endfunction

  function int brightness();
    return `HTM16XX(number)(id, "brightness", 0);
  endfunction

  function int transactions();
    return `HTM16XX(number)(id, "transactions", 0);
  endfunction

  // How many rules have fired, at any level, ignored or not.
  function int findings();
    return `HTM16XX(number)(id, "findings", 0);
  endfunction

  // How many times a rule, such as "read-wait", has fired.
  function int found(input string rule);
    return `HTM16XX(found)(id, rule);
  endfunction

  // There has been a transaction, and no error.
  function bit passed();
    return `HTM16XX(number)(id, "passed", 0) != 0;
  endfunction

  function string verdict();
    return `HTM16XX(text)(id, "verdict");
  endfunction
endmodule

`undef HTM16XX
