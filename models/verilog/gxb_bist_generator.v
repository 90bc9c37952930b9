`timescale 1ns / 1ps

// Self-test generator for the patterns that pass the encoder (guide chapter 8).
module gxb_bist_generator #(
    parameter self_test_mode = 1  // 1 incremental; 2 high, 3 low, 4 mixed frequency
) (
    input            clk,
    input            reset,
    output reg [7:0] data = 0,
    output reg       ctrl = 0
);
  localparam [8:0] D21_5 = {1'b0, 3'd5, 5'd21};
  localparam [8:0] K28_7 = {1'b1, 3'd7, 5'd28};
  localparam [8:0] K28_5 = {1'b1, 3'd5, 5'd28};

  wire [8:0] symbol;
  generate
    if (self_test_mode == 1) begin : incremental
      reg [8:0] position = 0;
      wire last;
      gxb_incremental_frame frame (.position(position), .data(symbol[7:0]), .ctrl(symbol[8]), .last(last));
      always @(posedge clk) position <= reset || last ? 9'd0 : position + 9'd1;
    end else begin : fixed
      assign symbol = self_test_mode == 2 ? D21_5 : self_test_mode == 3 ? K28_7 : K28_5;
    end
  endgenerate

  always @(posedge clk) {ctrl, data} <= reset ? 9'd0 : symbol;
endmodule
