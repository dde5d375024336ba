package tables

import (
	"fmt"
	"strings"
	"testing"
)

// A doubtful reading pairs a file with its numbers, and with a part of the remark
// that it must earn. With no such part, it must earn none.
type doubtful struct{ name, text, want, remark string }

func testDoubts(t *testing.T, cases []doubtful, read func(*Sheet) (string, error)) {
	t.Helper()
	for _, c := range cases {
		sheet, err := Read("f", strings.NewReader(c.text))
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
			continue
		}
		got, err := read(sheet)
		if err != nil {
			got = err.Error()
		}
		remarks := strings.Join(sheet.Remarks(), "\n")
		if got != c.want && (err == nil || !strings.HasPrefix(got, c.want)) || err == nil && (!strings.Contains(remarks, c.remark) || c.remark == "" && remarks != "") {
			t.Errorf("%s: got %s with remarks %q, want %s with %q", c.name, got, remarks, c.want, c.remark)
		}
	}
}

func TestHistogramsAsProgramsWriteThem(t *testing.T) {
	const histogram = "60 30 0 10"
	testDoubts(t, []doubtful{
		{"write.csv", `"","contents","Freq"` + "\n\"1\",\"0\",60\n\"2\",\"1\",30\n\"3\",\"3\",10\n", histogram, ""},
		{"write.csv2", `"";"Var1";"Freq"` + "\n\"1\";\"0\";60\n\"2\";\"1\";30\n\"3\";\"3\";10\n", histogram, ""},
		{"write.table with tabs", "\"a\"\t\"Freq\"\n\"1\"\t0\t60\n\"2\"\t1\t30\n\"3\"\t3\t10\n", histogram, ""},
		{"write.csv of a vector", "\"\",\"x\"\n\"1\",60\n\"2\",30\n\"3\",0\n\"4\",10\n", histogram, "R's row numbers"},
		{"write.csv of a named vector", "\"\",\"x\"\n\"0\",60\n\"1\",30\n\"3\",10\n", histogram, `column 1 is read as the indices`},
		{"a printed data frame", "  cells Freq\n1     0   60\n2     1   30\n3     3   10\n", histogram, ""},
		{"dplyr's count", "\"\",\"cells\",\"n\"\n\"1\",0,60\n\"2\",1,30\n\"3\",3,10\n", histogram, `column "cells" is read as the indices`},
		{"dplyr's count with shares", "cells,n,prob\n0,60,0.6\n1,30,0.3\n3,10,0.1\n", "3/5 3/10 0 1/10", `column "n" is not used`},
		{"saved twice by R", "\"\",\"X\",\"cells\",\"count\"\n\"1\",1,0,60\n\"2\",2,1,30\n\"3\",3,3,10\n", histogram, "row numbers"},
		{"to_csv", ",cells,count\n0,1,30\n1,0,60\n2,3,10\n", histogram, ""},
		{"to_csv, sorted", ",cells,slots\n1,0,60\n0,1,30\n2,3,10\n", histogram, ""},
		{"saved twice by pandas", ",Unnamed: 0,cells,count\n0,0,1,30\n1,1,0,60\n2,2,3,10\n", histogram, ""},
		{"labels that are the indices", ",count,share\n0,60,0.6\n1,30,0.3\n3,10,0.1\n", histogram, ""},
		{"labels beside a running total", ",count,total\n0,60,60\n1,30,90\n3,10,100\n", histogram, "column 1 is read as the indices"},
		{"indices after the counts", ",count,k\n0,60,0\n1,30,1\n2,10,3\n", histogram, ""},
		{"labels from 1", ",count\n1,60\n2,30\n", "0 60 30", "indices, from 1"},
		{"a series", ",0\n0,60\n1,30\n3,10\n", histogram, ""},
		{"a series of group sizes", "cells,0\n0,60\n1,30\n3,10\n", histogram, ""},
		{"a printed series", "0    60\n1    30\n3    10\ndtype: int64\n", histogram, "dtype"},
		{"a frame without names", ",0,1\n0,0,60\n1,1,30\n2,3,10\n", histogram, ""},
		{"value and count", "value,count\n0,60\n1,30\n3,10\n", histogram, ""},
		{"table", "\n 0  1  3 \n60 30 10 \n", histogram, ""},
		{"table with a name", "x\n 0  1  3 \n60 30 10 \n", histogram, `"x"`},
		{"table, trimmed", "0  1  3\n60 30 10\n", histogram, "line 1 is read as the indices"},
		{"table, wrapped", " 0  1  2 \n60 30  0 \n 3 \n10 \n", histogram, ""},
		{"table of two", "\n0 1 \n6 3 \n", "6 3", "line 2 is read as the indices"},
		{"two rows or a table of two", "0 1\n4 3\n", "1 0 0 0 3", "if the first line has the indices"},
		{"prop.table", "  0   1   3 \n0.6 0.3 0.1 \n", "3/5 3/10 0 1/10", ""},
		{"uniq -c", "     60 0\n     30 1\n     10 3\n", histogram, "uniq -c"},
		{"uniq -c of BSD", "  60 0\n  30 1\n  10 3\n", histogram, "uniq -c"},
		{"uniq -c with equal counts", "      2 1\n      2 2\n      1 3\n", "0 2 2 1", "uniq -c"},
		{"indices flush right", "   1 60\n   2 30\n", "0 60 30", "column 1 is read as the indices"},
		{"uniq -c, trimmed", "3 0\n2 1\n1 2\n", "0 2 1 0", "column 1 is read as the indices"},
		{"a trace", "0\n2\n0\n0\n3\n1\n", "0 2 0 0 3 1", "trace:PATH"},
		{"a trace of large counts", "120 95 133 101", "120 95 133 101", "trace:PATH"},
		{"a trace with its slots", "slot,count\n0,2\n1,1\n2,0\n", "2 1 0", "trace:PATH"},
		{"indices alone", "cells\n0\n10\n30\n", "0 10 30", "looks like indices"},
		{"a bare histogram", "30\n60\n10\n", "30 60 10", ""},
		{"units", "cells,probability\n-,%\n0,75\n1,25\n", "3/4 1/4", "not an entry"},
	}, func(s *Sheet) (string, error) {
		masses, err := s.Masses()
		return ratStrings(masses), err
	})
}

func TestJointOrientation(t *testing.T) {
	const joint = "[[7/1 2/1] [5/1 1/1]]"
	testDoubts(t, []doubtful{
		{"high in the corner", "high,0,1\n0,7,2\n1,5,1\n", joint, ""},
		{"labels with decimals", "low,0.0,1.0\n0.0,7,5\n1.0,2,1\n", joint, ""},
		{"low in the corner", "low,0,1\n0,7,5\n1,2,1\n", joint, ""},
		{"both in the corner", "Low priority \\ High priority;0;1\n0;7;5\n1;2;1\n", joint, ""},
		{"named columns", "high=0,high=1\n7,5\n2,1\n", joint, ""},
		{"named rows", ",0,1\nlow0,7,5\nlow1,2,1\n", joint, ""},
		{"R's table", "   high\nlow 0 1\n  0 7 5\n  1 2 1\n", joint, ""},
		{"pandas' crosstab", "low   0  1\nhigh      \n0     7  2\n1     5  1\n", joint, ""},
		{"a name above the columns", ",high,\n,0,1\n0,7,5\n1,2,1\n", joint, ""},
		{"an unknown corner", "video,0,1\n0,7,2\n1,5,1\n", joint, "rows are read as the high class"},
		{"R's bare matrix", "\"\",\"V1\",\"V2\"\n\"1\",7,2\n\"2\",5,1\n", joint, ""},
		{"triples with row numbers", ",n_low,n_high,Freq\n1,0,0,7\n2,1,0,2\n3,0,1,5\n4,1,1,1\n", joint, ""},
		{"triples without a header", "0 0 7\n0 1 2\n1 0 5\n", "[[0/1 0/1 7/1] [0/1 1/1 2/1] [1/1 0/1 5/1]]", "high,low,count"},
	}, func(s *Sheet) (string, error) {
		matrix, err := s.Matrix()
		return fmt.Sprint(matrix), err
	})
}

func TestRowOfUnits(t *testing.T) {
	for _, units := range []string{"-,-,-\n0.8", "[-],[cells],[-]\n0.8", "erlang,cells,\n0.8", "%,cells,–\n80", "per cent,,\n80"} {
		l, err := list("load,n,value\n"+units+",10,0.25\n", query)
		if err != nil || show(l) != "load=0.8 n=10 0.25" || len(l.Remarks) != 1 {
			t.Errorf("%q: got %+v, %v", units, l, err)
		}
	}
}

// The commas within a cell do not count toward the limit on fields.
func TestCellWithManyCommas(t *testing.T) {
	law := "pmf:1" + strings.Repeat(",0", 60_000)
	l, err := list("arrivals,n,value\n"+strings.Repeat(`"`+law+"\",1,2\n", 90), Query{Parameters: []string{"arrivals", "n"}, Verbatim: []string{"arrivals"}})
	if err != nil || len(l.Entries) != 90 || l.Entries[0].Parameters[0] != law {
		t.Errorf("got %v", err)
	}
}
