// A source of large dumps, with the mix of flags, bytes and wide words that a data path has.
`timescale 1ns / 1ps

module lane #(parameter SEED = 1) (input clk, input reset);
  reg  [31:0] noise;
  reg  [ 7:0] data, delayed;
  reg  [ 9:0] code;
  reg  [ 3:0] write_at, read_at;
  reg  [ 2:0] state;
  reg  [15:0] crc;
  reg  [63:0] total;
  reg         valid, ready, last, parity;
  wire [ 3:0] level = write_at - read_at;
  wire        full  = level == 4'd15;
  wire        empty = level == 4'd0;
  wire        push  = valid && !full;
  wire        pop   = ready && !empty;

  always @(posedge clk)
    if (reset) begin
      noise <= 32'h9e3779b9 * SEED;
      {data, delayed, code, write_at, read_at, state, crc, total, valid, ready, last, parity} <= 0;
    end else begin
      noise   <= noise * 32'd1664525 + 32'd1013904223;
      data    <= noise[31:24];
      {valid, ready, last} <= noise[23:21];
      delayed <= data;
      parity  <= ^data;
      code    <= {parity, last, delayed};
      if (push) write_at <= write_at + 1'b1;
      if (pop) read_at <= read_at + 1'b1;
      if (push) crc <= {crc[7:0], data} ^ {crc[15:8], crc[15:8]};
      if (last) state <= state + 1'b1;
      if (last && pop) total <= total + {noise, noise};
    end
endmodule

module tb;
  reg clk = 0, reset = 1;
  always #4 clk = !clk;

  genvar i;
  for (i = 0; i < `LANES; i = i + 1) begin : lanes
    lane #(i + 1) u (clk, reset);
  end

  // +reversed dumps the lanes in the other order, which gives every signal another identifier code.
  for (i = 0; i < `LANES; i = i + 1) begin : order
    initial begin
      #0;
      if ($test$plusargs("reversed")) $dumpvars(0, lanes[`LANES - 1 - i].u);
      else $dumpvars(0, lanes[i].u);
    end
  end

  reg [8*200:1] file;
  integer cycles;
  initial begin
    if (!$value$plusargs("file=%s", file) || !$value$plusargs("cycles=%d", cycles)) $fatal(1, "give +file and +cycles");
    $dumpfile(file);
    $dumpvars(0, clk, reset);
    #16 reset = 0;
    #(8 * cycles) $finish;
  end
endmodule
