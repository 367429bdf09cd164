package ports

import (
	"syscall"
	"time"
)

func timesOf(s *syscall.Stat_t) (accessed, changed time.Time) {
	return time.Unix(s.Atimespec.Unix()), time.Unix(s.Ctimespec.Unix())
}
