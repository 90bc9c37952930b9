// SystemVerilog with a parameter for its depth: an asynchronous active-low reset, the K flag on top of the byte,
// bit a at bit 9, delays on the registers, and a disparity that no port shows.
`timescale 1ns / 1ps

module pipelined_encoder #(
    parameter int Stages = 2
) (
    input  logic       clk_i,
    input  logic       rst_ni,
    input  logic       valid_i,
    input  logic [8:0] symbol_i,
    output logic [9:0] code_o
);
  `include "code_8b10b.vh"

  logic rd_q, rd_d;
  logic [9:0] code_d;
  logic [10*Stages-1:0] pipe_q;

  assign {rd_d, code_d} = encode(symbol_i[8], symbol_i[7:0], rd_q);
  assign code_o = pipe_q[10*Stages-1-:10];

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      rd_q   <= #1 1'b0;
      pipe_q <= #1 '0;
    end else if (valid_i) begin
      rd_q   <= #1 rd_d;
      pipe_q <= #1 {pipe_q[10*Stages-11:0], code_d};
    end
  end
endmodule
