`timescale 1ns / 1ps

// One receiver on its recovered clock: run-length check, word aligner, decoder, verifier and synchronization.
module gxb_receive_lane #(
    parameter width = 8,       // Data bits in a word
    parameter coded = 0,       // 8B/10B
    parameter gige = 0,
    parameter xaui = 0,
    parameter self_test = -1,  // The self-test mode, or -1
    parameter run_length = 0,  // 0: no check
    parameter rlv_hold = 2,
    parameter [159:0] align_mode = "LEVEL",
    parameter pattern = 'h17C,
    parameter pattern_length = 10,
    parameter W = coded ? 10 : width
) (
    input              clk,
    input              reset,
    input  [W-1:0]     rx_word,
    input              enacdet,
    input              bitslip,
    input              a1a2size,
    output [width-1:0] data,
    output             ctrldetect,
    output             errdetect,
    output             disperr,
    output             patterndetect,
    output             syncstatus,
    output             a1a2sizeout,
    output             rd,             // GigE and XAUI: the disparity after this word
    output             bistdone,
    output             bisterr,
    output             rlv
);
  // The 16-bit aligner is slower by itself, so that fewer registers go before it.
  localparam STAGES = align_mode == "EDGE" && W == 8 ? 1 : 3;
  localparam STAGE = W + 3;
  reg [STAGES*STAGE-1:0] stages = 0;
  wire [(STAGES+1)*STAGE-1:0] inputs = {enacdet, bitslip, a1a2size, rx_word, stages};
  always @(posedge clk) stages <= inputs[STAGE+:STAGES*STAGE];

  // Each configuration leaves some of these unread.
  /* verilator lint_off UNUSEDSIGNAL */
  wire late_enacdet = inputs[W+2];
  wire [W-1:0] aligned;
  wire aligned_pattern, aligned_status, aligned_size, realigned;
  wire [width-1:0] decoded;
  wire decoded_ctrl, decoded_error, decoded_disperr, decoded_rd, decoded_pattern, decoded_status;
  /* verilator lint_on UNUSEDSIGNAL */

  wire search;
  gxb_word_aligner #(
      .width(W), .mode(align_mode), .pattern(pattern), .pattern_length(pattern_length),
      .match_complement(self_test != 0)
  ) word_aligner (
      .clk(clk), .reset(reset), .word_in(inputs[W-1:0]), .enable(search), .bitslip(inputs[W+1]), .a1a2size(inputs[W]),
      .word_out(aligned), .patterndetect(aligned_pattern), .syncstatus(aligned_status), .realigned(realigned),
      .a1a2sizeout(aligned_size));

  generate
    if (run_length != 0) begin : runs
      gxb_run_length_checker #(.width(W), .run_length(run_length), .hold(rlv_hold)) run_length_checker (
          .clk(clk), .reset(reset), .word(stages[(STAGES-1)*STAGE+:W]), .rlv(rlv));
    end else begin : no_runs
      assign rlv = 0;
    end

    if (coded && self_test != 0) begin : decoding
      gxb_decoder decoder (
          .clk(clk), .reset(reset), .code(aligned), .realigned(realigned), .data(decoded), .ctrl(decoded_ctrl),
          .errdetect(decoded_error), .disperr(decoded_disperr), .rd(decoded_rd));
      reg [2:0] beside = 0;
      always @(posedge clk) beside <= reset ? 3'd0 : {aligned_pattern, aligned_status, aligned_size};
      assign {decoded_pattern, decoded_status, a1a2sizeout} = beside;
    end else begin : raw
      assign decoded = aligned[width-1:0];
      assign {decoded_ctrl, decoded_error, decoded_disperr, decoded_rd} = 0;
      assign {decoded_pattern, decoded_status, a1a2sizeout} = {aligned_pattern, aligned_status, aligned_size};
    end

    if (self_test == 0) begin : prbs
      gxb_prbs_verifier #(.width(W)) prbs_verifier (
          .clk(clk), .reset(reset), .word(aligned), .patterndetect(aligned_pattern), .done(bistdone), .error(bisterr));
    end else if (self_test == 1) begin : incremental
      gxb_incremental_verifier incremental_verifier (
          .clk(clk), .reset(reset), .data(decoded[7:0]), .ctrl(decoded_ctrl), .invalid(decoded_error),
          .done(bistdone), .error(bisterr));
    end else begin : no_verifier
      assign {bistdone, bisterr} = 0;
    end

    if (gige || xaui) begin : synchronized
      wire loss_of_sync;
      if (gige) begin : clause_36
        gxb_sync36 sync36 (
            .clk(clk), .reset(reset), .data(decoded), .ctrl(decoded_ctrl), .invalid(decoded_error),
            .syncstatus(syncstatus), .loss_of_sync(loss_of_sync));
      end else begin : clause_48
        gxb_sync48 sync48 (
            .clk(clk), .reset(reset), .data(decoded), .ctrl(decoded_ctrl), .invalid(decoded_error),
            .syncstatus(syncstatus), .loss_of_sync(loss_of_sync));
      end
      // A comma on its way to the state machine already freezes the boundary.
      assign search = loss_of_sync && !aligned_pattern && !decoded_pattern;

      reg [12:0] beside = 0;
      always @(posedge clk)
        beside <= reset ? 13'd0 : {decoded_rd, decoded_pattern, decoded_disperr, decoded_error, decoded_ctrl, decoded};
      assign {rd, patterndetect, disperr, errdetect, ctrldetect, data} = beside;
    end else begin : manual
      assign search = self_test == 0 || self_test == 1 || late_enacdet;
      assign data = decoded;
      assign {ctrldetect, errdetect, disperr} = {decoded_ctrl, decoded_error, decoded_disperr};
      assign {rd, patterndetect, syncstatus} = {decoded_rd, decoded_pattern, decoded_status};
    end
  endgenerate
endmodule
