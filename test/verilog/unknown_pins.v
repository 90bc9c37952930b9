`timescale 1ns / 1ps

// Two transceivers that must behave alike: one has x where the other has a pin's open value, and a first
// half cycle of its core clocks high where the other has it low.
module tb;
  reg clk = 0, started = 0;
  always #4 clk = !clk;
  initial #2 started = 1;

  wire [1:0] tx_out, locked;
  wire [15:0] rx_out;
  genvar n;
  generate
    for (n = 0; n < 2; n = n + 1) begin : pair
      wire low = n ? 1'bx : 1'b0;
      wire coreclk = started ? clk : n == 1;
      altgxb #(
          .data_rate(1000), .pll_inclock_period(8000), .use_symbol_align("OFF"), .loopback_mode("SLB"),
          .use_tx_coreclk("ON"), .use_rx_coreclk("ON")
      ) gxb (
          .inclk(clk), .tx_coreclk(coreclk), .rx_coreclk(coreclk), .pllenable(!low), .pll_areset(low),
          .txdigitalreset(low), .rxdigitalreset(low), .rxanalogreset(low), .rx_locktorefclk(low), .rx_slpbk(1'b1),
          .tx_in({low, 3'b110, low, low, 2'b01}), .tx_out(tx_out[n]), .rx_out(rx_out[8*n+:8]), .pll_locked(locked[n]));
    end
  endgenerate

  initial begin
    #0.05 repeat (8000) begin
      if ({tx_out[0], locked[0], rx_out[7:0]} !== {tx_out[1], locked[1], rx_out[15:8]}) $fatal(1, "they differ");
      #0.1;
    end
    if (pair[0].gxb.quad[0].block.digital.tx.transmitter.channel[0].fabric.phase_fifo.write_pointer
        !== pair[1].gxb.quad[0].block.digital.tx.transmitter.channel[0].fabric.phase_fifo.write_pointer)
      $fatal(1, "one has counted an edge more");
    if (locked !== 2'b11 || ^rx_out[7:0] !== 1'b1) $fatal(1, "the three ones sent did not come back");
    $display("alike");
    $finish;
  end
endmodule
