`timescale 1ns / 1ps

// Runs the GigE example for 17 passes of its schedule. After the first, in which the receiver locks, each pass must
// gain synchronization, read back the count and the control codes, lose it on the fourth invalid code, and regain it.
module tb;
  localparam PASSES = 17, PASS_CYCLES = 128;

  reg clk = 0;
  initial forever #4 clk = !clk;

  wire patterndetect, ctrldetect, errdetect, syncstatus, disperr, txout;
  wire [7:0] rxout;
  gige8b10btest dut (
      .clk(clk), .rx_in(txout), .patterndetect(patterndetect), .ctrldetect(ctrldetect), .errdetect(errdetect),
      .syncstatus(syncstatus), .disperr(disperr), .rxout(rxout), .txout(txout));

  localparam [8:0] K28_4 = 9'h19C, K28_5 = 9'h1BC, K30_7 = 9'h1FE, D5_6 = 9'h0C5, D16_2 = 9'h050;
  wire [8:0] word = {ctrldetect, rxout};

  task check(input holds, input [8*48-1:0] rule);
    if (holds !== 1'b1) $fatal(1, "%0s, but the word at %0d ns is %h", rule, $time, word);
  endtask

  // Moves on to the next word.
  task step;
    @(negedge clk);
  endtask

  task expect_word(input [8:0] expected, input invalid);
    begin
      check(syncstatus && word == expected && errdetect == invalid && !disperr, "the words sent must come back");
      check(patterndetect == (word == K28_5), "only K28.5 must raise patterndetect");
      step;
    end
  endtask

  task gain_sync;
    begin
      check(!syncstatus, "sync must be lost here");
      while (syncstatus !== 1'b1) begin
        check(word == K28_4 && !errdetect, "K28.4 must mark the loss of sync");
        step;
      end
      // The transmitter has replaced each FF after K28.5, to make idles.
      expect_word(word == D5_6 ? D5_6 : D16_2, 0);
      while (word == K28_5) begin
        expect_word(K28_5, 0);
        expect_word(D16_2, 0);
      end
    end
  endtask

  localparam [12*8-1:0] CONTROL_BYTES = 96'hFE_FD_FB_F7_FC_DC_BC_9C_7C_5C_3C_1C;

  initial begin : follow
    reg [8:0] count;
    integer k;
    repeat (PASS_CYCLES + 24) step;
    repeat (PASSES - 1) begin
      gain_sync;
      for (count = 9'h01E; count <= 9'h02D; count = count + 1) expect_word(count, 0);
      for (k = 10; k < 34; k = k + 1) expect_word({1'b1, CONTROL_BYTES[8*(k%12)+:8]}, 0);
      repeat (3) expect_word(K30_7, 1);
      gain_sync;
      expect_word(9'h05E, 0);
      repeat (24) step;  // The design resets itself for the next pass
    end
    $display("GigE: sync gained, lost and regained in each of %0d passes", PASSES - 1);
    $finish;
  end

  initial begin
    repeat ((PASSES + 1) * PASS_CYCLES) step;
    $fatal(1, "the passes did not end in time");
  end
endmodule
