`timescale 1ns / 1ps

// Refreshes an LED&KEY board and reads its buttons, over and over. It takes a step every 1.25 us.
module tm1638_driver #(
    parameter CLOCK_HZ = 12_000_000
) (
    input wire clock,
    input wire reset,
    input wire [63:0] segments,  // a byte for each digit, the leftmost lowest
    input wire [7:0] leds,
    output reg [7:0] buttons,
    output reg stb,
    output reg clk,
    inout wire dio
);
  localparam STEP_HZ = 800_000;
  localparam CYCLES_PER_STEP = (CLOCK_HZ + STEP_HZ - 1) / STEP_HZ;

  // The bytes of one round, by their place in it.
  localparam [4:0] WRITE_MODE = 0, ADDRESS = 1, FIRST_DATA = 2, LAST_DATA = 17, DISPLAY_ON = 18, READ_KEYS = 19, LAST_KEYS = 23;
  localparam [2:0] SELECT = 0, CLK_LOW = 1, CLK_HIGH = 2, AFTER_BYTE = 3, DESELECT = 4;

  integer cycle;
  reg [2:0] state;
  reg [4:0] place;
  reg [2:0] bit_index;
  reg pulls_low;
  reg [7:0] to_send;

  wire [3:0] address = place[3:0] - FIRST_DATA[3:0];
  wire is_key_byte = place > READ_KEYS;
  wire ends_transaction = place == WRITE_MODE || place == LAST_DATA || place == DISPLAY_ON || place == LAST_KEYS;

  assign dio = pulls_low ? 1'b0 : 1'bz;

  always @* begin
    if (place == WRITE_MODE) to_send = 8'h40;
    else if (place == ADDRESS) to_send = 8'hC0;
    else if (place == DISPLAY_ON) to_send = 8'h8F;
    else if (place == READ_KEYS) to_send = 8'h42;
    else if (is_key_byte) to_send = 8'hFF;  // which leaves DIO to the chip
    else if (address[0]) to_send = {7'b0, leds[address[3:1]]};
    else to_send = segments[8*address[3:1]+:8];
  end

  always @(posedge clock) begin
    if (reset) begin
      cycle <= 0;
      state <= SELECT;
      place <= WRITE_MODE;
      bit_index <= 0;
      buttons <= 0;
      stb <= 1;
      clk <= 1;
      pulls_low <= 0;
    end else if (cycle < CYCLES_PER_STEP - 1) begin
      cycle <= cycle + 1;
    end else begin
      cycle <= 0;
      case (state)
        SELECT: begin
          stb   <= 0;
          state <= CLK_LOW;
        end
        CLK_LOW: begin
          clk <= 0;
          pulls_low <= !to_send[bit_index];
          state <= CLK_HIGH;
        end
        CLK_HIGH: begin
          clk <= 1;
          // Key byte n has S1 + n in bit 0, and S5 + n in bit 4.
          if (is_key_byte && bit_index[1:0] == 0) buttons[{bit_index[2], place[1:0]}] <= dio;
          bit_index <= bit_index + 1;
          state <= bit_index == 7 ? AFTER_BYTE : CLK_LOW;
        end
        // This step also gives the 2 us that the chip wants after a read command.
        AFTER_BYTE: begin
          place <= place == LAST_KEYS ? WRITE_MODE : place + 1;
          state <= ends_transaction ? DESELECT : CLK_LOW;
        end
        default: begin
          stb   <= 1;
          state <= SELECT;
        end
      endcase
    end
  end
endmodule
