`timescale 1ns / 1ps

// Self-test verifier for one frame of the incremental pattern.
module gxb_incremental_verifier (
    input       clk,
    input       reset,
    input [7:0] data,
    input       ctrl,
    input       invalid,
    output reg  done = 0,
    output reg  error = 0
);
  reg [8:0] position = 0;  // Of the word expected next
  wire [7:0] expected_data;
  wire expected_ctrl, last;
  gxb_incremental_frame frame (.position(position), .data(expected_data), .ctrl(expected_ctrl), .last(last));

  localparam [7:0] K28_5 = {3'd5, 5'd28};
  wire comma = !invalid && ctrl && data == K28_5;
  wire as_expected = !invalid && ctrl == expected_ctrl && data == expected_data;
  wire hunting = position < 2;

  always @(posedge clk)
    if (reset) {position, done, error} <= 0;
    else if (done) error <= 0;
    else if (hunting && !as_expected) position <= comma ? 9'd1 : 9'd0;
    else begin
      position <= position + 9'd1;
      error <= !as_expected;
      done <= last;
    end
endmodule
