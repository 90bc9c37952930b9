`timescale 1ns / 1ps

// Random inputs for the reset sequencers, on clocks whose edges often coincide.
module tb;
  reg inclk = 0, rx_cruclk = 0, rx_coreclk = 0;
  wire rx_clkout = rx_coreclk;
  always #4 inclk = !inclk;
  always #6 rx_cruclk = !rx_cruclk;
  always #2 rx_coreclk = !rx_coreclk;

  reg sync_reset = 0, async_reset = 0, transmit_digitalreset = 0, receive_digitalreset = 0;
  reg pll_locked = 0, rx_freqlocked = 0;
  integer seed = 1;
  always @(posedge inclk) begin
    sync_reset <= {$random(seed)} % 12 == 0;
    transmit_digitalreset <= {$random(seed)} % 8 == 0;
    receive_digitalreset <= {$random(seed)} % 16 == 0;
    pll_locked <= {$random(seed)} % 4 != 0;
    rx_freqlocked <= {$random(seed)} % 24 != 0;
    if ({$random(seed)} % 60 == 0) begin
      async_reset <= #1 1;
      async_reset <= #(2 + {$random(seed)} % 3 * 7) 0;
    end
  end

  `SEQUENCERS

  initial wait (u_reset_seq_tx_train_rx_rx_clkout.machine.timer == 20'hFFFFF) $display("the timer wrapped");
  initial #24001 $finish;
endmodule
