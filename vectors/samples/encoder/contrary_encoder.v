// Everything the other way round: the falling edge, ranges that count up, an active-low K flag, two ports for the code,
// and a disparity that is 1 for negative, starts positive and is shown before its word. The reset is filtered, so it
// must last three cycles, and lets go late.
module contrary_encoder (
    input            CLK_N,
    input            RESET,
    input      [0:7] BYTE,    // Bit 0 is H
    input            CTRL_N,
    output reg [0:5] ABCDEI,
    output reg [0:3] FGHJ,
    output reg       RD_NEG
);
  `include "code_8b10b.vh"

  reg [2:0] history;
  reg clear, rd;

  always @(negedge CLK_N) begin
    history <= {history[1:0], RESET};
    clear <= &history;
    {rd, ABCDEI, FGHJ} <= clear ? 11'h400 : encode(!CTRL_N, BYTE, rd);
    RD_NEG <= !rd;
  end
endmodule
