`timescale 1ns / 1ps

module tb;
  wire inclk, tx_out, coreclk_out;
  mix_freq_BIST dut (.inclk(inclk), .tx_out(tx_out), .coreclk_out(coreclk_out));
  pattern_bench #(.RUNS(20'h25111)) bench (.inclk(inclk), .tx_out(tx_out), .coreclk_out(coreclk_out));
endmodule
