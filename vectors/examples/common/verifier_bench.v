`timescale 1ns / 1ps

// Clocks a self-test design with a verifier, and expects a clean pass after power-up and another after its reset.
module verifier_bench #(
    parameter PASS_CYCLES = 1  // The fewest cycles of rx_clkout that one pass can take
) (
    output reg inclk = 0,  // 156.25 MHz
    input      reset,
    input      rx_clkout,
    input      rx_bistdone,
    input      rx_bisterr
);
  initial forever #3.2 inclk = !inclk;

  always @(negedge rx_clkout) if ($time > 0 && rx_bisterr !== 1'b0) $fatal(1, "the verifier found an error");

  task expect_pass;
    integer cycles;
    begin
      @(posedge rx_clkout);
      if (rx_bistdone !== 1'b0) $fatal(1, "rx_bistdone is high before the pass");
      for (cycles = 0; rx_bistdone !== 1'b1; cycles = cycles + 1) @(negedge rx_clkout);
      if (cycles < PASS_CYCLES) $fatal(1, "rx_bistdone rose after only %0d cycles", cycles);
    end
  endtask

  initial begin
    expect_pass;
    @(negedge reset) expect_pass;
    repeat (8) @(negedge rx_clkout);
    $display("Self test: two passes, no error");
    $finish;
  end

  initial #20000 $fatal(1, "the verifier did not finish two passes");
endmodule
