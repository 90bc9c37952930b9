`timescale 1ps / 1ps

// An input pin. A bit at x or z reads as 0.
module gxb_pin #(
    parameter width = 1
) (
    input  [width-1:0] pin,
    output [width-1:0] value
);
  function [width-1:0] known(input [width-1:0] bits);
    integer n;
    if (^bits !== 1'bx) known = bits;
    else for (n = 0; n < width; n = n + 1) known[n] = bits[n] === 1'b1;
  endfunction

  generate
    if (width == 1) begin : single
      assign value = pin === 1'b1;
    end else begin : bus
      assign value = known(pin);
    end
  endgenerate
endmodule

`timescale 1ns / 1ps  // For a bench that follows and sets none
