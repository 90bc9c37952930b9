`timescale 1ns / 1ps

// Run-length violation detector (guide page 2-19).
module gxb_run_length_checker #(
    parameter width = 10,
    parameter run_length = 5,  // The longest run allowed
    parameter hold = 2         // Cycles for which a violation shows
) (
    input             clk,
    input             reset,
    input [width-1:0] word,
    output            rlv
);
  reg level = 0;
  reg [7:0] run = 0;  // Equal bits so far; it stops counting at the limit
  reg [7:0] cycles_left = 0;
  assign rlv = cycles_left != 0;

  always @(posedge clk) begin : scan
    reg [width:0] bits;
    reg [7:0] length;
    reg violated;
    integer n;
    bits = {word, level};
    length = run;
    violated = 0;
    for (n = 0; n < width; n = n + 1) begin
      if (bits[n+1] != bits[n]) length = 0;
      if (length == run_length[7:0]) violated = 1;
      else length = length + 8'd1;
    end

    level <= word[width-1];
    run <= reset ? 8'd0 : length;
    if (reset) cycles_left <= 0;
    else if (violated) cycles_left <= hold[7:0];
    else if (rlv) cycles_left <= cycles_left - 8'd1;
  end
endmodule
