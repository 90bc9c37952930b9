// The plainest style: one register, a synchronous reset, a clock enable, and bit a at bit 0.
module table_encoder (
    input            clk,
    input            rst,
    input            en,
    input      [7:0] din,
    input            kin,
    output reg [9:0] dout,
    output reg       disp   // After dout
);
  // Both columns, with bit a on the right: {flips, RD-, RD+}.
  reg [12:0] row6;
  always @* begin
    case (din[4:0])
      5'd0:  row6 = {1'b1, 6'h39, 6'h06};
      5'd1:  row6 = {1'b1, 6'h2E, 6'h11};
      5'd2:  row6 = {1'b1, 6'h2D, 6'h12};
      5'd3:  row6 = {1'b0, 6'h23, 6'h23};
      5'd4:  row6 = {1'b1, 6'h2B, 6'h14};
      5'd5:  row6 = {1'b0, 6'h25, 6'h25};
      5'd6:  row6 = {1'b0, 6'h26, 6'h26};
      5'd7:  row6 = {1'b0, 6'h07, 6'h38};
      5'd8:  row6 = {1'b1, 6'h27, 6'h18};
      5'd9:  row6 = {1'b0, 6'h29, 6'h29};
      5'd10: row6 = {1'b0, 6'h2A, 6'h2A};
      5'd11: row6 = {1'b0, 6'h0B, 6'h0B};
      5'd12: row6 = {1'b0, 6'h2C, 6'h2C};
      5'd13: row6 = {1'b0, 6'h0D, 6'h0D};
      5'd14: row6 = {1'b0, 6'h0E, 6'h0E};
      5'd15: row6 = {1'b1, 6'h3A, 6'h05};
      5'd16: row6 = {1'b1, 6'h36, 6'h09};
      5'd17: row6 = {1'b0, 6'h31, 6'h31};
      5'd18: row6 = {1'b0, 6'h32, 6'h32};
      5'd19: row6 = {1'b0, 6'h13, 6'h13};
      5'd20: row6 = {1'b0, 6'h34, 6'h34};
      5'd21: row6 = {1'b0, 6'h15, 6'h15};
      5'd22: row6 = {1'b0, 6'h16, 6'h16};
      5'd23: row6 = {1'b1, 6'h17, 6'h28};
      5'd24: row6 = {1'b1, 6'h33, 6'h0C};
      5'd25: row6 = {1'b0, 6'h19, 6'h19};
      5'd26: row6 = {1'b0, 6'h1A, 6'h1A};
      5'd27: row6 = {1'b1, 6'h1B, 6'h24};
      5'd28: row6 = kin ? {1'b1, 6'h3C, 6'h03} : {1'b0, 6'h1C, 6'h1C};
      5'd29: row6 = {1'b1, 6'h1D, 6'h22};
      5'd30: row6 = {1'b1, 6'h1E, 6'h21};
      5'd31: row6 = {1'b1, 6'h35, 6'h0A};
    endcase
`ifdef FAULT_D7_FLIPS
    if (din[4:0] == 7) row6[12] = 1;
`endif
  end

  wire middle = disp ^ row6[12];
  wire [4:0] x = din[4:0];
`ifdef FAULT_WRONG_SEVEN
  wire alternate = !middle && (x == 17 || x == 18 || x == 20);
`else
  wire alternate = middle ? x == 11 || x == 13 || x == 14 : x == 17 || x == 18 || x == 20;
`endif

  reg [8:0] row4;
  always @*
    case ({kin, din[7:5]})
      4'h0, 4'h8: row4 = {1'b1, 4'hD, 4'h2};
      4'h1:       row4 = {1'b0, 4'h9, 4'h9};
      4'h2:       row4 = {1'b0, 4'hA, 4'hA};
      4'h3, 4'hB: row4 = {1'b0, 4'h3, 4'hC};
      4'h4, 4'hC: row4 = {1'b1, 4'hB, 4'h4};
      4'h5:       row4 = {1'b0, 4'h5, 4'h5};
      4'h6:       row4 = {1'b0, 4'h6, 4'h6};
      4'h7:       row4 = alternate ? {1'b1, 4'hE, 4'h1} : {1'b1, 4'h7, 4'h8};
      4'h9:       row4 = {1'b0, 4'h6, 4'h9};
      4'hA:       row4 = {1'b0, 4'h5, 4'hA};
      4'hD:       row4 = {1'b0, 4'hA, 4'h5};
      4'hE:       row4 = {1'b0, 4'h9, 4'h6};
      4'hF:       row4 = {1'b1, 4'hE, 4'h1};
    endcase

  always @(posedge clk)
    if (rst) {dout, disp} <= 0;
    else if (en) begin
`ifdef FAULT_SWAPPED_COLUMNS
      dout <= {middle ? row4[7:4] : row4[3:0], disp ? row6[11:6] : row6[5:0]};
`else
      dout <= {middle ? row4[3:0] : row4[7:4], disp ? row6[5:0] : row6[11:6]};
`endif
      disp <= middle ^ row4[8];
    end
endmodule
