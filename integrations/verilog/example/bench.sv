`timescale 1ns / 1ps

// Shows "1638", and lights the LED of each button that is held. +mhz=48 runs the driver too fast, which the chip must find.
module bench;
  logic clock = 0;
  logic reset = 1;
  wire stb, clk, dio;
  wire [7:0] buttons;

  tm1638_driver #(.CLOCK_HZ(12_000_000)) driver (.clock, .reset, .segments(64'h7F_4F_7D_06), .leds(buttons), .buttons, .stb, .clk, .dio);
  htm16xx #(.PART("TM1638"), .BOARD("led-and-key")) chip (.stb, .clk, .dio);

  initial begin
    int mhz;
    if (!$value$plusargs("mhz=%d", mhz)) mhz = 12;
    forever #(500.0 / mhz) clock = !clock;
  end

  task expect_text(input string what, input string actual, input string expected);
    $display("%s: \"%s\"", what, actual);
    if (actual != expected) $fatal(1, "expected \"%s\"", expected);
  endtask

  initial begin
    #1us reset = 0;
    #1ms;
    expect_text("digits", chip.text(), "1638");

    // In steps, as Verilator 5.006 cuts a delay to 32 bits, which is 4.29 ms in picoseconds.
    chip.press_key("S3");
    repeat (10) #1ms;
    expect_text("S3 held", chip.leds(), "LED3");

    chip.release_key("S3");
    repeat (10) #1ms;
    expect_text("S3 let go", chip.leds(), "");

    @(posedge stb) $finish;
  end
endmodule
