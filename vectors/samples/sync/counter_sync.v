// Clause 36 synchronization by counters. It takes code groups, decodes them with rule_decoder, knows only K28.5 as a
// comma, and reports the loss of sync.
module counter_sync (
    input       rx_clk,
    input       rx_rst,
    input [9:0] tbi_rx,
    output      sync_fail
);
  wire [7:0] octet;
  wire k, code_err, disp_err;
  rule_decoder decoder (
      .clk(rx_clk), .reset(rx_rst), .code_in(tbi_rx), .data_out(octet), .k_out(k), .code_err(code_err),
      .disp_err(disp_err), .run_disp());

  reg locked, odd, after_comma;
  reg [1:0] commas, errors, goods;
  wire comma = k && octet == 8'hBC && !code_err;
  wire bad = code_err || disp_err || comma && odd;
  assign sync_fail = !locked;

  always @(posedge rx_clk) begin
    odd <= !odd;
    after_comma <= 0;
    if (locked) begin
      goods <= bad || errors == 0 ? 2'd0 : goods + 2'd1;
      if (bad) {locked, errors} <= {errors != 3, errors + 2'd1};
      else if (goods == 3) errors <= errors - 2'd1;
    end else if (commas != 0 && (bad || after_comma && k)) commas <= 0;
    else if (commas == 3) {locked, commas} <= 3'b100;
    else if (comma) {commas, after_comma, odd} <= {commas + 2'd1, 2'b11};
    if (rx_rst) {locked, odd, after_comma, commas, errors, goods} <= 0;
  end
endmodule
