`timescale 1ns / 1ps

// The receive side of the reset sequencers with their own rx_cruclk (guide pages 9-26, 9-30 and 9-51).
// It has no states, and starts again whenever rx_freqlocked falls.
module reset_receive_timer #(
    parameter WAITSTATE_TIMER_VALUE = 1000000
) (
    input      rx_cruclk,
    input      sync_reset,
    input      async_reset,
    input      receive_digitalreset,
    input      rx_freqlocked,
    output reg rxanalogreset = 0,
    output reg rx_request = 0  // rxdigitalreset, before its synchronizer
);
  localparam [19:0] FULL_WAIT = WAITSTATE_TIMER_VALUE[19:0];

  reg [19:0] timer = 0;

  always @(posedge rx_cruclk or posedge async_reset)
    if (async_reset) {rxanalogreset, rx_request, timer} <= {2'b11, FULL_WAIT};
    else if (sync_reset) {rxanalogreset, rx_request, timer} <= {2'b11, FULL_WAIT};
    else if (!rx_freqlocked) {rxanalogreset, rx_request, timer} <= {2'b01, FULL_WAIT};
    else if (timer != 0) {rxanalogreset, rx_request, timer} <= {2'b01, timer - 20'd1};
    else {rxanalogreset, rx_request} <= {1'b0, receive_digitalreset};
endmodule
