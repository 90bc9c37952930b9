`timescale 1ns / 1ps

// GigE idle replacement (guide pages 6-16, 6-17): every idle ends at negative disparity.
module gxb_idle_replacer (
    input            clk,
    input            reset,
    input      [7:0] data_in,
    input            ctrl_in,
    input            rd,            // Disparity before the word now at the output
    output reg [7:0] data_out = 0,
    output reg       ctrl_out = 0
);
  localparam [7:0] K28_5 = {3'd5, 5'd28};
  localparam [7:0] D21_5 = {3'd5, 5'd21};  // Second word of /C1/
  localparam [7:0] D2_2 = {3'd2, 5'd2};    // of /C2/
  localparam [7:0] D5_6 = {3'd6, 5'd5};    // of /I1/
  localparam [7:0] D16_2 = {3'd2, 5'd16};  // of /I2/

  wire after_comma = ctrl_out && data_out == K28_5;
  wire idle = after_comma && !ctrl_in && data_in != D21_5 && data_in != D2_2;

  always @(posedge clk)
    if (reset) {ctrl_out, data_out} <= 0;
    else if (idle) {ctrl_out, data_out} <= {1'b0, rd ? D5_6 : D16_2};
    else {ctrl_out, data_out} <= {ctrl_in, data_in};
endmodule
