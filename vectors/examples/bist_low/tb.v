`timescale 1ns / 1ps

module tb;
  wire inclk, tx_out, coreclk_out;
  low_freq_BIST dut (.inclk(inclk), .tx_out(tx_out), .coreclk_out(coreclk_out));
  pattern_bench #(.RUNS(20'h55555)) bench (.inclk(inclk), .tx_out(tx_out), .coreclk_out(coreclk_out));
endmodule
