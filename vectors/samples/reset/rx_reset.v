// The receive-only sequencer with its own reference clock, with other names and a timer that counts up.
module rx_reset #(
    parameter LOCK_DELAY = 250000
) (
    input      rx_refclk,
    input      core_clk,
    input      arst_n,
    input      soft_reset,
    input      rx_reset_req,
    input      cdr_locked,
    output reg rx_analog_rst,
    output     rx_digital_rst
);
  reg [19:0] elapsed;
  reg hold;
  wire is_over = elapsed == LOCK_DELAY;

  always @(posedge rx_refclk or negedge arst_n)
    if (!arst_n) {rx_analog_rst, hold, elapsed} <= {2'b11, 20'd0};
    else begin
      rx_analog_rst <= soft_reset;
      hold <= soft_reset || !cdr_locked || !is_over || rx_reset_req;
      elapsed <= soft_reset || !cdr_locked ? 20'd0 : elapsed + {19'd0, !is_over};
    end

  reg [1:0] stages;
  assign rx_digital_rst = stages[1];
  always @(posedge core_clk or negedge arst_n)
    if (!arst_n) stages <= 2'b11;
    else stages <= {stages[0], hold} | {2{rx_reset_req}};
endmodule
