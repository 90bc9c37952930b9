`timescale 1ns / 1ps

// The GigE design example of the guide (pages 6-38 to 6-45), written afresh: one channel in serial loopback
// gains synchronization, loses it on invalid codes, and regains it.
//
// The ports, counters and states are the guide's. The schedule of the states is ours, and so are the wiring of the
// wrapper and the bodies of count and txk, because those pages were not available.
//
// A word takes 25 cycles round the loop, and the design resets itself every 128. The first count is kept to 16 words
// for that reason: with 32, the reset would come just before the regained sync reached the outputs.
module gige8b10btest (
    input        clk,  // 125 MHz
    input        rx_in,
    output       patterndetect,
    output       ctrldetect,
    output       errdetect,
    output       syncstatus,
    output       disperr,
    output [7:0] rxout,
    output       txout
);
  localparam [2:0] RESET = 0, DONOTHING = 1, SYNC = 2, TX_ERR = 3, COUNT = 4, TXK = 5;

  // There is no reset input, so the design relies on its power-up values.
  reg [6:0] global_counter = 0;
  reg [3:0] k_index = 0;
  reg [7:0] data_counter = 0;
  reg reset = 0;
  reg [7:0] tx_byte = 0;
  reg tx_control = 0;

  wire [2:0] state = global_counter < 8   ? RESET
                   : global_counter < 23  ? DONOTHING
                   : global_counter < 39  ? SYNC
                   : global_counter < 55  ? COUNT
                   : global_counter < 79  ? TXK
                   : global_counter < 87  ? TX_ERR
                   : global_counter < 103 ? SYNC : COUNT;

  // The twelve legal control codes.
  reg [7:0] k_byte;
  always @*
    case (k_index)
      8: k_byte = 8'hF7;   // K23.7
      9: k_byte = 8'hFB;   // K27.7
      10: k_byte = 8'hFD;  // K29.7
      11: k_byte = 8'hFE;  // K30.7
      default: k_byte = {k_index[2:0], 5'd28};
    endcase

  // The guide clears the data counter asynchronously with a reset that is synchronous everywhere else.
  /* verilator lint_off SYNCASYNCNET */
  always @(posedge clk or posedge reset)
    if (reset) data_counter <= 0;
    else data_counter <= data_counter + 8'd1;

  always @(posedge clk) begin
    global_counter <= global_counter + 7'd1;
    k_index <= reset || k_index == 11 ? 4'd0 : k_index + 4'd1;
    reset <= state == RESET;
    case (state)
      DONOTHING: {tx_control, tx_byte} <= {1'b0, 8'h00};
      SYNC: {tx_control, tx_byte} <= global_counter[0] ? {1'b1, 8'hBC} : {1'b0, 8'hFF};
      TX_ERR: {tx_control, tx_byte} <= {1'b1, 8'hFF};  // "K31.7" is no code
      TXK: {tx_control, tx_byte} <= {1'b1, k_byte};
      default: {tx_control, tx_byte} <= {1'b0, data_counter};
    endcase
  end
  /* verilator lint_on SYNCASYNCNET */

  /* verilator lint_off PINCONNECTEMPTY */
  gige8b10bgxb gxb (
      .pll_areset(1'b0), .pllenable(1'b1), .inclk(clk), .rx_in(rx_in), .rx_slpbk(1'b1), .rxanalogreset(1'b0),
      .tx_in(tx_byte), .tx_ctrlenable(tx_control), .tx_forcedisparity(1'b0),
      .rxdigitalreset(reset), .txdigitalreset(reset),
      .rx_disperr(disperr), .rx_patterndetect(patterndetect), .rx_ctrldetect(ctrldetect), .tx_out(txout),
      .rx_errdetect(errdetect), .coreclk_out(), .rx_out(rxout), .rx_syncstatus(syncstatus));
endmodule
