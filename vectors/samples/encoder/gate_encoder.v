// Gates in the style of 1995: no clock, a port for each bit, and the disparity register left to the user.
// The output "do" is a keyword in SystemVerilog.
module gate_encoder (ai, bi, ci, di, ei, fi, gi, hi, ki, dispin, ao, bo, co, do, eo, io, fo, go, ho, jo, dispout);
  input ai, bi, ci, di, ei, fi, gi, hi, ki, dispin;
  output ao, bo, co, do, eo, io, fo, go, ho, jo, dispout;

  wire [2:0] ones = ai + bi + ci + di;
  wire none = ones == 0, one = ones == 1, two = ones == 2, three = ones == 3, all = ones == 4;
  wire d24 = one & di & ei;
  wire d7 = three & ~di & ~ei;
  wire k28 = ki & two;

  // Each block is first made in the form that is nearest to its input, and then inverted if need be.
  wire light6 = ~ei & (none | one | all) | d24;
  wire heavy6 = ei & (none | three | all) | k28;
  wire invert6 = dispin ? heavy6 | d7 : light6;
  xor (ao, invert6, ai);
  xor (bo, invert6, bi & ~all | none);
  xor (co, invert6, ci | none | d24);
  xor (do, invert6, di & ~all);
  xor (eo, invert6, (ei | one) & ~d24);
  xor (io, invert6, ei ? none | all | one & ~di | k28 : two);

  wire middle = dispin ^ (light6 | heavy6);
  wire seven = fi & gi & hi;
  wire alternate = seven & (ki | (middle ? ~eo & ~io : eo & io));
  wire invert4 = middle ? fi & gi : ~fi & ~gi | ki & (fi ^ gi);
  xor (fo, invert4, fi & ~alternate);
  xor (go, invert4, gi | ~fi & ~hi);
  xor (ho, invert4, hi);
  xor (jo, invert4, ~hi & (fi ^ gi) | alternate);
  assign dispout = middle ^ (~fi & ~gi | seven);
endmodule
