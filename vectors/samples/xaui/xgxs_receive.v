// Symbols to XGMII, with no reset. Lane 0 is the high byte on both sides.
module xgxs_receive (
    input             clk,
    input             align_status,
    input      [31:0] rxdata,
    input      [ 3:0] rxcharisk,
    input      [ 3:0] rxcodeerr,
    output reg [31:0] xgmii_rxd,
    output reg [ 3:0] xgmii_rxc
);
  localparam [8:0] A = 9'h17C, K = 9'h1BC, R = 9'h11C, T = 9'h1FD, E = 9'h1FE, I = 9'h107;

  reg [35:0] next, column;  // Lane 0 is the low slice here
  reg [8:0] symbol;
  reg aligned;
  integer n;

  // The first lane with a /T/, or 4.
  function integer terminate(input [35:0] lanes);
    terminate = lanes[8:0] == T ? 0 : lanes[17:9] == T ? 1 : lanes[26:18] == T ? 2 : lanes[35:27] == T ? 3 : 4;
  endfunction

  always @(posedge clk) begin
    for (n = 0; n < 4; n = n + 1) next[9*n+:9] = rxcodeerr[3-n] ? E : {rxcharisk[3-n], rxdata[31-8*n-:8]};
    for (n = 0; n < 4; n = n + 1) begin
      symbol = column[9*n+:9];
      if (terminate(column) < 4) begin
        if (symbol == K) symbol = I;
        if (n < terminate(column) && next[9*n+:9] != K && next[9*n+:9] != A) symbol = E;
      end
      if (n > terminate(next) && next[9*n+:9] != K) symbol = E;
      if (column == {4{A}} || column == {4{K}} || column == {4{R}}) symbol = I;
      {xgmii_rxc[3-n], xgmii_rxd[31-8*n-:8]} <= symbol;
    end
    if (!aligned) {xgmii_rxc, xgmii_rxd} <= {4'b1000, 32'h9C000001};
    {aligned, column} <= {align_status, next};
  end
endmodule
