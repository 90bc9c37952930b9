`timescale 1ns / 1ps

// Phase compensation FIFO: four words between two clocks of one frequency.
module gxb_phase_fifo #(
    parameter width = 10
) (
    input                  write_clk,
    input                  read_clk,
    input                  reset,         // Centres the read pointer; words keep flowing
    input      [width-1:0] word_in,
    output reg [width-1:0] word_out = 0,
    output reg             slipped = 0    // The pointers met, so the frequencies differ
);
  reg [width-1:0] words[0:3];
  reg [1:0] write_pointer = 0;
  reg [1:0] read_pointer = 2;

  integer i;
  initial for (i = 0; i < 4; i = i + 1) words[i] = 0;

  always @(posedge write_clk) begin
    words[write_pointer] <= word_in;
    write_pointer <= write_pointer + 2'd1;
  end

  wire met = read_pointer == write_pointer;
  wire [1:0] head = reset || met ? write_pointer - 2'd2 : read_pointer;

  always @(posedge read_clk) begin
    word_out <= words[head];
    read_pointer <= head + 2'd1;
    slipped <= met && !reset;
  end
endmodule
