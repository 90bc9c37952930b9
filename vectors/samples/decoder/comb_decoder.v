// No clock, one merged error flag, and the disparity register left to the user. After any error the disparity is held.
module comb_decoder (
    input  [9:0] datain,  // Bit a is bit 9
    input        dispin,
    output [8:0] dataout,
    output       dispout,
    output       error
);
  `include "inverse_8b10b.vh"

  assign dataout = candidate(datain);
  assign error = !is_in_column(datain, dispin);
  assign dispout = dispin ^ (!error && ~^datain);
endmodule
