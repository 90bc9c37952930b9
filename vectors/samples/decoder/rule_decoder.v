// Decodes each sub-block, and finds errors by the rules of the code. Two flags, and the disparity as a port.
module rule_decoder (
    input            clk,
    input            reset,
    input      [9:0] code_in,   // Bit a is bit 0
    output reg [7:0] data_out,
    output reg       k_out,
    output reg       code_err,
    output reg       disp_err,
    output reg       run_disp
);
  wire a, b, c, d, e, i, f, g, h, j;
  assign {j, h, g, f, i, e, d, c, b, a} = code_in;
  wire [5:0] six = {a, b, c, d, e, i};
  wire [3:0] four = {f, g, h, j};
  wire k28 = six == 6'b001111 || six == 6'b110000;

  reg [4:0] x;
  reg [2:0] y;
  always @* begin
    case (six)
      6'b100111, 6'b011000: x = 0;
      6'b011101, 6'b100010: x = 1;
      6'b101101, 6'b010010: x = 2;
      6'b110101, 6'b001010: x = 4;
      6'b111000, 6'b000111: x = 7;
      6'b111001, 6'b000110: x = 8;
      6'b010111, 6'b101000: x = 15;
      6'b011011, 6'b100100: x = 16;
      6'b111010, 6'b000101: x = 23;
      6'b110011, 6'b001100: x = 24;
      6'b110110, 6'b001001: x = 27;
      6'b001111, 6'b110000: x = 28;
      6'b101110, 6'b010001: x = 29;
      6'b011110, 6'b100001: x = 30;
      6'b101011, 6'b010100: x = 31;
      default:              x = {e, d, c, b, a};
    endcase
    case (six == 6'b110000 ? ~four : four)
      4'b1011, 4'b0100: y = 0;
      4'b1001:          y = 1;
      4'b0101:          y = 2;
      4'b1100, 4'b0011: y = 3;
      4'b1101, 4'b0010: y = 4;
      4'b1010:          y = 5;
      4'b0110:          y = 6;
      default:          y = 7;
    endcase
  end

  // The disparity that each sub-block needs before it, and the one that it leaves.
  wire [2:0] ones6 = a + b + c + d + e + i, ones4 = f + g + h + j;
  wire needs_minus6 = ones6 > 3 || six == 6'b111000, needs_plus6 = ones6 < 3 || six == 6'b000111;
  wire needs_minus4 = ones4 > 2 || four == 4'b1100, needs_plus4 = ones4 < 2 || four == 4'b0011;
  wire sets6 = needs_minus6 || needs_plus6, sets4 = needs_minus4 || needs_plus4;
  wire middle = !sets6 ? run_disp : ones6 == 3 ? needs_plus6 : needs_minus6;
  wire after = !sets4 ? middle : ones4 == 2 ? needs_plus4 : needs_minus4;
  wire wrong6 = run_disp ? needs_minus6 : needs_plus6;
  wire wrong4 = middle ? needs_minus4 : needs_plus4;

  wire alternate = four == 4'b0111 || four == 4'b1000, primary = four == 4'b1110 || four == 4'b0001;
  wire kx7 = alternate && (x == 23 || x == 27 || x == 29 || x == 30);
  wire bad6 = ones6 < 2 || ones6 > 4 || six == 6'b111100 || six == 6'b000011;
  wire bad4 = ones4 == 0 || ones4 == 4;
  wire bad_primary = primary && (k28 || e == f && i == f);
`ifdef FAULT_ACCEPTS_INVALID
  wire bad_alternate = 1'b0;
`else
  wire bad_alternate = alternate && !k28 && !kx7 && !(e == g && i == g);
`endif

  always @(posedge clk)
    if (reset) {data_out, k_out, code_err, disp_err, run_disp} <= 0;
    else begin
      data_out <= {y, x};
      k_out <= k28 || kx7;
      code_err <= bad6 || bad4 || bad_primary || bad_alternate || sets6 && wrong4;
`ifdef FAULT_WHOLE_WORD
      disp_err <= run_disp ? ones6 + ones4 > 5 : ones6 + ones4 < 5;
`else
      disp_err <= wrong6 || wrong4;
`endif
`ifdef FAULT_DISPARITY_AFTER_ERROR
      run_disp <= ones6 + ones4 == 5 ? run_disp : after;
`else
      run_disp <= after;
`endif
    end
endmodule
