// 8B/10B as functions, to be included in a module. Code groups are written as the standard prints them, with bit a on
// the left. rd is 1 for positive.

// The RD- column.
function [5:0] block6(input [4:0] x);
  case (x)
     0: block6 = 6'b100111;   1: block6 = 6'b011101;   2: block6 = 6'b101101;   3: block6 = 6'b110001;
     4: block6 = 6'b110101;   5: block6 = 6'b101001;   6: block6 = 6'b011001;   7: block6 = 6'b111000;
     8: block6 = 6'b111001;   9: block6 = 6'b100101;  10: block6 = 6'b010101;  11: block6 = 6'b110100;
    12: block6 = 6'b001101;  13: block6 = 6'b101100;  14: block6 = 6'b011100;  15: block6 = 6'b010111;
    16: block6 = 6'b011011;  17: block6 = 6'b100011;  18: block6 = 6'b010011;  19: block6 = 6'b110010;
    20: block6 = 6'b001011;  21: block6 = 6'b101010;  22: block6 = 6'b011010;  23: block6 = 6'b111010;
    24: block6 = 6'b110011;  25: block6 = 6'b100110;  26: block6 = 6'b010110;  27: block6 = 6'b110110;
    28: block6 = 6'b001110;  29: block6 = 6'b101110;  30: block6 = 6'b011110;  default: block6 = 6'b101011;
  endcase
endfunction

function [3:0] block4(input [2:0] y);
  case (y)
    0: block4 = 4'b1011;  1: block4 = 4'b1001;  2: block4 = 4'b0101;  3: block4 = 4'b1100;
    4: block4 = 4'b1101;  5: block4 = 4'b1010;  6: block4 = 4'b0110;  default: block4 = 4'b1110;
  endcase
endfunction

function is_control(input [7:0] octet);
  is_control = octet[4:0] == 28 || octet == 8'hF7 || octet == 8'hFB || octet == 8'hFD || octet == 8'hFE;
endfunction

// {rd after, abcdei, fghj}. A balanced 6-bit block has odd parity, and a balanced 4-bit block even.
function [10:0] encode(input k, input [7:0] octet, input rd);
  reg [5:0] six;
  reg [3:0] four;
  reg middle;
  begin
    six = k && octet[4:0] == 28 ? 6'b001111 : block6(octet[4:0]);
    middle = rd ^ ~^six;
    if (rd && (~^six || six == 6'b111000)) six = ~six;
    four = block4(octet[7:5]);
    if (octet[7:5] == 7 && (k || six[1:0] == {2{!middle}})) four = 4'b0111;
    if (^four || four == 4'b1100 ? middle : k && !middle) four = ~four;
    encode = {middle ^ (^four), six, four};
  end
endfunction
