`timescale 1ns / 1ps

// Brings the receiver's digital reset to its parallel clock (guide pages 9-12 and 9-52).
// Quirk: sync_reset does not reach it, so rxdigitalreset waits for that clock, which may have stopped.
module reset_synchronizer (
    input      clk,
    input      async_reset,
    input      receive_digitalreset,
    input      rx_request,
    output reg rxdigitalreset = 0
);
  reg first_stage = 0;

  always @(posedge clk or posedge async_reset)
    if (async_reset) {rxdigitalreset, first_stage} <= 2'b11;
    else if (receive_digitalreset) {rxdigitalreset, first_stage} <= 2'b11;
    else {rxdigitalreset, first_stage} <= {first_stage, rx_request};
endmodule
