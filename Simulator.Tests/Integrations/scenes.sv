`timescale 1us / 1ns

// Hosts for VerilogTests, picked by +scene=NAME so that Verilator builds only once. What a test looks at starts with "> ".
module scenes;
  logic stb = 1, stb2 = 1, host_clk = 1, drives = 0, level = 1;

  // A level that follows another one delta cycle later, as the outputs of a design's separate registers may.
  logic early = 0, late = 0, lags = 0, late_clk = 1;
  always @(early) late <= early;
  always @(host_clk) late_clk <= host_clk;
  wire clk = (lags ? late_clk : host_clk) ^ early ^ late;

  logic is_two_wire = 0;
  wire dio, sda;
  assign dio = drives && !is_two_wire ? level : 1'bz;
  assign sda = drives && is_two_wire ? level : 1'bz;

  htm16xx #(.BOARD("led-and-key")) chip (.stb, .clk, .dio);
  htm16xx #(.PART("HTM1629F"), .PULL_UP(0), .MUST_PASS(0)) second (.stb(stb2), .clk, .dio);
  htm16xx #(.PART("TM1637"), .MUST_PASS(0)) two_wire (.stb(1'b0), .clk(is_two_wire ? clk : 1'b1), .dio(sda));

  string scene;
  logic [31:0] received;
  logic glitches = 0, is_reading = 0;

  task put(input logic high);
    drives = !high;
    level  = 0;
  endtask

  task shift_out(input logic [7:0] value);
    for (int i = 0; i < 8; i++) begin
      #1 host_clk = 0;
      put(value[i]);
      #0.5 if (glitches) early = !early;
      #0.5 host_clk = 1;
    end
  endtask

  task shift_in(input int bits);
    received = 0;
    for (int i = 0; i < bits; i++) begin
      #2 host_clk = 0;
      is_reading = 1;
      #2 received[i] = is_two_wire ? sda : dio;
      host_clk = 1;
    end
  endtask

  task deselect;
    #2 stb = 1;
    stb2 = 1;
    put(1);
    #2;
  endtask

  task show(input logic is_second, input logic [7:0] digit);
    {stb, stb2} = {is_second, !is_second};
    shift_out(8'hC0);
    for (int i = 0; i < 16; i++) shift_out(i == 0 ? digit : 8'h00);
    deselect;
    {stb, stb2} = {is_second, !is_second};
    shift_out(8'h8A);
    deselect;
  endtask

  // K2/KS1 is bit 1. While the chip answers, the host drives `held`, or lets go.
  task read_keys(input logic is_driving, input logic held);
    show(0, 8'h06);
    chip.press_key("K2/KS1");
    #10000 stb = 0;
    shift_out(8'h42);
    #1 drives = is_driving;
    level = held;
    shift_in(32);
    deselect;
  endtask

  task start;
    is_two_wire = 1;
    #2 put(0);
  endtask

  task acknowledge(input logic is_driving);
    #2 host_clk = 0;
    drives = is_driving;
    level  = 1;
    #2 host_clk = 1;
    if (!is_driving) $display("> ACK %b", sda);
    #1;
  endtask

  task stop;
    #1 host_clk = 0;
    put(0);
    #2 host_clk = 1;
    #2 put(1);
    #2;
  endtask

  realtime fell = 0;
  int changes = 0;
  always @(negedge clk) fell = $realtime;
  always @(dio) begin
    if (scene == "delays" && is_reading && changes < 3) begin
      $display("> DIO %b after %0.0f ns", dio, ($realtime - fell) * 1000);
      changes++;
    end
  end

  initial begin
    if (!$value$plusargs("scene=%s", scene)) $fatal(1, "no scene");
`ifndef VERILATOR
    $dumpfile("scene.vcd");
    $dumpvars(1, stb, clk, dio);
`endif
    #5;
    if (scene == "delays") begin
      read_keys(0, 0);
      $display("> keys %h", received);
    end
    if (scene == "queries") begin
      $display("> %0d %0d %0d", chip.ram(0), chip.display_on(), chip.passed());
      show(0, 8'h5B);
      $display("> %0d %0d %0d %0d %0d", chip.ram(0), chip.display_on(), chip.passed(), chip.brightness(), chip.transactions());
      $display("> %0d %0d", chip.findings(), chip.found("test-mode"));
      repeat (2) begin
        stb = 0;
        shift_out(8'h48);
        deselect;
      end
      $display("> %0d %0d %0d", chip.findings(), chip.found("test-mode"), chip.passed());
    end
    if (scene == "fight") begin
      read_keys(1, 1);
      $display("> %0d", chip.found("bus-contention"));
    end
    if (scene == "held-low") read_keys(1, 0);
    if (scene == "glitches") begin
      glitches = 1;
      show(0, 8'h4F);
      $display("> %s %0d", chip.text(), chip.findings());
    end
    if (scene == "dio-with-clk" || scene == "dio-before-clk") begin
      lags = scene == "dio-before-clk";
      stb  = 0;
      for (int i = 0; i < 8; i++) begin
        #1 host_clk = 0;
        #1 host_clk = 1;
        put(i == 6);
      end
      deselect;
    end
    if (scene == "two-chips") begin
      show(0, 8'h06);
      show(1, 8'h5B);
      second.press_key("K0/KS1");
      #10000 stb2 = 0;
      shift_out(8'h42);
      #1 put(1);
      shift_in(32);
      deselect;
      $display("> %s %s %h %0d %0d", chip.text(), second.text(), received, chip.findings(), second.findings());
    end
    if (scene == "two-wire") begin
      // Each change of DIO comes a delta cycle before CLK falls, and is no START or STOP.
      lags = 1;
      two_wire.press_key("K1/KS1");
      #50000 start;
      shift_out(8'h42);
      acknowledge(0);
      shift_in(8);
      acknowledge(0);
      stop;
      $display("> key %h %0d %0d", received[7:0], two_wire.transactions(), two_wire.findings());
    end
    if (scene == "ack-fight") begin
      start;
      shift_out(8'h40);
      acknowledge(1);
      stop;
      $display("> %0d %0d", two_wire.found("ack-contention"), two_wire.findings());
    end
    if (scene == "last-edge") begin
      stb = 0;
      shift_out(8'h40);
      #0.5 stb = 1;
    end
    if (scene == "fatal") begin
      show(0, 8'h06);
      $fatal(1, "the bench gives up");
    end
    if (scene == "wrong-key") chip.press_key("S9");
    if (scene == "wrong-rule") $display("%0d", chip.found("read-wiat"));
    $finish;
  end
endmodule
