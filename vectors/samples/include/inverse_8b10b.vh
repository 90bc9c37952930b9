// Decoding by running the encoder backwards, to be included in a module. Bit a is bit 9.
`include "code_8b10b.vh"

// The only symbol that the code group can be, as {k, byte}.
function [8:0] candidate(input [9:0] code);
  reg [5:0] six;
  reg [3:0] four;
  reg [4:0] x;
  reg k28;
  integer n;
  begin
    {six, four} = code[9:4] == 6'b110000 ? ~code : code;
    k28 = six == 6'b001111;
    x = k28 ? 5'd28 : {six[1], six[2], six[3], six[4], six[5]};
    // Most balanced blocks are their own bits. The others are looked for.
    if (!k28 && block6(x) != six)
      for (n = 0; n < 32; n = n + 1) if (block6(n[4:0]) == six || block6(n[4:0]) == ~six) x = n[4:0];
    candidate[4:0] = x;
    case (four)
      4'b1011, 4'b0100: candidate[7:5] = 0;
      4'b0011:          candidate[7:5] = 3;
      4'b1101, 4'b0010: candidate[7:5] = 4;
      4'b0111, 4'b1000, 4'b0001: candidate[7:5] = 7;
      default:          candidate[7:5] = {four[1], four[2], four[3]};
    endcase
    candidate[8] = k28 || (four == 4'b0111 || four == 4'b1000) && is_control(candidate[7:0]);
  end
endfunction

function is_in_column(input [9:0] code, input rd);
  reg [8:0] symbol;
  reg [10:0] again;
  begin
    symbol = candidate(code);
    again = encode(symbol[8], symbol[7:0], rd);
    is_in_column = again[9:0] == code;
  end
endfunction
