`timescale 1ps / 1ps

// Makes the digital logic race-free. The clocks of one time step reach it together, once the bench's non-blocking
// assignments have settled, and find the inputs as they were before that step.
/* verilator lint_off BLKSEQ */
module gxb_step_barrier #(
    parameter clocks = 1,
    parameter inputs = 1
) (
    input      [clocks-1:0] clocks_in,
    input      [inputs-1:0] inputs_in,
    output reg [clocks-1:0] clocks_out = 0,
    output reg [inputs-1:0] inputs_out = 0
);
  /* verilator no_inline_module */
  // How many non-blocking assignments in a row may lie between two clocks that rise in one step.
  localparam ROUNDS = 4;

  gxb_history #(.width(inputs)) history (.signal(inputs_in));

  reg round = 0;
  reg [clocks-1:0] high_from_start = 0;  // Nothing at time 0 is an edge

  always begin : pass
    real now;
    now = $realtime;
    if (now == 0) high_from_start = clocks_in;
    else begin
      if ((clocks_in & ~clocks_out) != 0) begin
        inputs_out = history.changed_at == now ? history.earlier : history.latest;
        repeat (ROUNDS) begin
          round <= !round;
          @(round);
        end
      end
      high_from_start = high_from_start & clocks_in;
      clocks_out = clocks_in & ~high_from_start;
    end
    @(clocks_in);
  end
endmodule
