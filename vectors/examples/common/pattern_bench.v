`timescale 1ns / 1ps

// Clocks a bare self-test transmitter, and measures the runs of equal bits on its serial pin.
module pattern_bench #(
    parameter [19:0] RUNS = 20'h11111  // Five run lengths in bits, a digit each, that must repeat
) (
    output reg inclk = 0,  // 160 MHz
    input      tx_out,
    input      coreclk_out
);
  localparam real BIT_TIME = 6.25 / 16;  // 2560 Mbit/s
  localparam CORECLK_CYCLES = 256, RUNS_TO_CHECK = 1000;

  initial forever #3.125 inclk = !inclk;

  reg line_good = 0;
  initial begin : measure_line
    real started;
    integer bits;
    reg [19:0] seen;
    reg [39:0] cycle;
    repeat (24) @(posedge coreclk_out);  // The PLL locks, and the reset commas pass
    @(tx_out) started = $realtime;
    {seen, cycle} = {20'd0, RUNS, RUNS};
    repeat (RUNS_TO_CHECK / 5) begin
      repeat (5) begin
        @(tx_out) bits = $rtoi(($realtime - started) / BIT_TIME + 0.5);
        started = $realtime;
        seen = {seen[15:0], bits > 15 ? 4'hF : bits[3:0]};
      end
      // The measurement may have begun at any of the five.
      while (cycle != 0 && cycle[19:0] != seen) cycle = cycle >> 4;
      if (cycle == 0) $fatal(1, "tx_out has runs of %h bits, not %h", seen, RUNS);
      cycle = {20'd0, seen};
    end
    line_good = 1;
  end

  initial begin : measure_clock
    real started;
    @(posedge coreclk_out) started = $realtime;
    repeat (CORECLK_CYCLES) @(posedge coreclk_out);
    if ($rtoi(($realtime - started) / BIT_TIME + 0.5) != 20 * CORECLK_CYCLES)
      $fatal(1, "coreclk_out does not take 20 bits a cycle");
    wait (line_good);
    $display("Self test: tx_out repeats runs of %h bits", RUNS);
    $finish;
  end

  initial #5000 $fatal(1, "the transmitter is silent");
endmodule
