// A block RAM with two clocks and no reset. The user wires rd_out back to rd_in. The word is {fghj, abcdei}, and
// only the five K codes of Gigabit Ethernet are in the table.
module rom_encoder (
    input            rom_clk,
    input            out_clk,
    input      [7:0] tx_data,
    input            tx_is_k,
    input            rd_in,
    output           rd_out,
    output reg [9:0] tx_word
);
  `include "code_8b10b.vh"

  reg [10:0] rom[0:1023];
  reg [10:0] entry;
  integer at;
  initial
    for (at = 0; at < 1024; at = at + 1)
      rom[at] = encode(at[8] && is_control(at[7:0]) && (at[4:0] != 28 || at[7:5] == 5), at[7:0], at[9]);

  always @(posedge rom_clk) entry <= rom[{rd_in, tx_is_k, tx_data}];
  always @(posedge out_clk) tx_word <= {entry[3:0], entry[9:4]};
  assign rd_out = entry[10];
endmodule
