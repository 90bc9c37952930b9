`timescale 1ns / 1ps

// The GigE receiver after synchronization: rate matching on /I2/, and the codes that mark errors and loss of sync.
// A word is {syncstatus, patterndetect, disperr, errdetect, ctrldetect, data}.
module gxb_gige_receive (
    input         recovered_clk,
    input         local_clk,
    input         reset,
    input  [12:0] word_in,
    input         rd,        // The disparity after word_in
    output [12:0] word_out
);
  localparam [8:0] K28_4 = {1'b1, 3'd4, 5'd28}, K28_5 = {1'b1, 3'd5, 5'd28}, K30_7 = {1'b1, 3'd7, 5'd30};
  localparam [8:0] D16_2 = {1'b0, 3'd2, 5'd16};
  localparam ERRDETECT = 9, PATTERNDETECT = 11, SYNCSTATUS = 12;

  // /I2/ is K28.5 from the negative column and D16.2 from the positive one.
  wire good = word_in[SYNCSTATUS] && !word_in[ERRDETECT];
  reg after_comma = 0;
  always @(posedge recovered_clk) after_comma <= !reset && good && word_in[8:0] == K28_5 && rd;
  wire ends_i2 = after_comma && good && word_in[8:0] == D16_2 && !rd;

  // A failed FIFO puts out zeros, which already read as out of sync.
  /* verilator lint_off UNUSEDSIGNAL */
  wire [15:0] matched;
  wire failed;
  /* verilator lint_on UNUSEDSIGNAL */
  wire in_sync;
  gxb_rate_matcher #(.lanes(1), .set_length(2)) rate_matcher (
      .write_clk(recovered_clk), .read_clk(local_clk), .reset(reset),
      .word_in({3'b000, word_in}), .valid_in(word_in[SYNCSTATUS]), .skip_in(ends_i2),
      .word_out(matched), .valid_out(in_sync), .failed(failed));

  assign word_out = !in_sync ? {1'b0, matched[PATTERNDETECT], 2'b00, K28_4}
                  : matched[ERRDETECT] ? {matched[12:9], K30_7} : matched[12:0];
endmodule
