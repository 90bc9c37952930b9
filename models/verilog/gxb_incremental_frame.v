`timescale 1ns / 1ps

// The 268 symbols of the incremental self-test pattern (guide page 8-6).
module gxb_incremental_frame (
    input      [8:0] position,
    output reg [7:0] data,
    output           ctrl,
    output           last
);
  assign ctrl = position < 2 || position > 257;
  assign last = position == 267;

  always @*
    if (!ctrl) data = position[7:0] - 8'd2;
    else
      case (position)
        0: data = {3'd5, 5'd28};        // K28.5
        1: data = {3'd7, 5'd27};        // K27.7
        258: data = {3'd0, 5'd28};      // K28.0
        259: data = {3'd1, 5'd28};      // K28.1
        260: data = {3'd2, 5'd28};      // K28.2
        261: data = {3'd3, 5'd28};      // K28.3
        262: data = {3'd4, 5'd28};      // K28.4
        263: data = {3'd6, 5'd28};      // K28.6
        264: data = {3'd7, 5'd28};      // K28.7
        265: data = {3'd7, 5'd23};      // K23.7
        266: data = {3'd7, 5'd30};      // K30.7
        default: data = {3'd7, 5'd29};  // K29.7
      endcase
endmodule
