`timescale 1ns / 1ps

// Optionally reverses the bits of each word in place (guide pages 4-27, 4-29).
module gxb_bit_flip #(
    parameter flip = 1,
    parameter width = 8,
    parameter words = 1
) (
    input  [words*width-1:0] words_in,
    output [words*width-1:0] words_out
);
  genvar n;
  generate
    if (flip) begin : flipped
      for (n = 0; n < words * width; n = n + 1) begin : place
        assign words_out[n] = words_in[n-n%width+width-1-n%width];
      end
    end else begin : straight
      assign words_out = words_in;
    end
  endgenerate
endmodule
