// XGMII to symbols, with a port for each lane, an input register, and a randomizer unlike the twin's.
module xgxs_transmit (
    input         clk156,
    input         reset,
    input  [31:0] xgmii_txd,
    input  [ 3:0] xgmii_txc,
    output [ 7:0] lane0, lane1, lane2, lane3,
    output [ 3:0] txcharisk
);
  localparam [35:0] A = {4'hF, {4{8'h7C}}}, K = {4'hF, {4{8'hBC}}}, R = {4'hF, {4{8'h1C}}};

  reg [35:0] in, out, message;
  reg [6:0] lfsr;
  reg [4:0] a_cnt;
  reg was_data, was_a, in_first_columns, next_ifg_is_a, q_det;
  assign {txcharisk, lane3, lane2, lane1, lane0} = out;

  function [7:0] mapped(input control, input [7:0] octet);
    if (!control || octet[4:0] == 28) mapped = octet;
    else
      case (octet)
        8'h07: mapped = 8'hBC;
        8'hF7, 8'hFB, 8'hFD: mapped = octet;
        default: mapped = 8'hFE;
      endcase
  endfunction

  wire is_q = in[35:32] == 4'b0001 && in[7:0] == 8'h9C;
  wire is_gap = is_q || in == {4'hF, {4{8'h07}}};
  wire is_after_q = !was_data && out[35:32] == 4'b0001;
  wire sends_a = is_gap && a_cnt == 0 && (was_data ? next_ifg_is_a : !in_first_columns && !is_after_q);
  wire sends_q = is_gap && was_a && q_det;

  integer n;
  always @(posedge clk156) begin
    in <= {xgmii_txc, xgmii_txd};
    lfsr <= {lfsr[0] ^ lfsr[1], lfsr[6:1]};
    was_data <= !is_gap;
    was_a <= sends_a;
    in_first_columns <= is_gap && (was_data || in_first_columns && sends_q);
    a_cnt <= sends_a ? {1'b1, lfsr[5:2]} : a_cnt - {4'd0, a_cnt != 0};
    q_det <= is_q || q_det && !sends_q;
    if (is_q) message <= in;
    if (is_gap && was_data) next_ifg_is_a <= !sends_a;

    if (!is_gap) begin
      out[35:32] <= in[35:32];
      for (n = 0; n < 4; n = n + 1) out[8*n+:8] <= mapped(in[32+n], in[8*n+:8]);
    end else if (sends_a) out <= A;
    else if (sends_q) out <= message;
    else out <= was_data || !in_first_columns && lfsr[6] ? K : R;

    if (reset) {lfsr, a_cnt, was_data, was_a, next_ifg_is_a, q_det} <= {7'h2B, 5'd0, 4'b1000};
  end
endmodule
